// The sizes by which a sandbox counts. They are the same on every machine, and near enough to bytes.
import type { Row } from "../records/row.js";
import { Numeral, type Value } from "../values/value.js";

/** What an element of a collection, or a field, takes beside its text. */
export const ELEMENT_SIZE = 32;

/**
 * Measuring stops once the size is past `limit`. A collection may hold the same one many times
 * over, so measuring all of it could take far longer than it took to make.
 */
export function sizeOf(value: Value, limit = Infinity): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  if (Buffer.isBuffer(value)) return value.length;
  if (value instanceof Numeral) return value.text?.length ?? 0;
  let size = 0;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && size <= limit; index++) {
      size += ELEMENT_SIZE + sizeOf(value[index], limit - size);
    }
  } else if (value instanceof Map) {
    for (const [key, element] of value) {
      if (size > limit) break;
      size += ELEMENT_SIZE + key.length + sizeOf(element, limit - size);
    }
  }
  return size;
}

export function meteredSizeOfRow(row: Row): number {
  return row.shape.names.reduce(
    (size, name, position) => size + ELEMENT_SIZE + name.length + sizeOf(row.valueAt(position)),
    0,
  );
}
