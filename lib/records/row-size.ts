// Estimates of the bytes that V8 takes for values.
import { Numeral, type Value } from "../values/value.js";
import type { Row } from "./row.js";

const SLOT = 8;
const OBJECT = 48;

export function sizeOfValue(value: Value): number {
  if (typeof value === "string") return 3 * SLOT + value.length;
  if (typeof value !== "object" || value === null) return 2 * SLOT;
  if (value instanceof Numeral) return 2 * OBJECT;
  if (Buffer.isBuffer(value)) return 2 * OBJECT + value.length;
  let size = 4 * OBJECT;
  if (Array.isArray(value)) {
    for (const inner of value) size += SLOT + sizeOfValue(inner);
  } else if (value instanceof Map) {
    for (const [key, inner] of value) size += OBJECT + key.length + sizeOfValue(inner);
  }
  return size;
}

/** The size of a row that has been detached from its chunk. */
export function sizeOfRow(row: Row): number {
  return row.values().reduce<number>((size, value) => size + SLOT + sizeOfValue(value), 4 * OBJECT);
}
