// Values to JavaScript's own, and back. docs/records.md has the table.
import { types } from "node:util";
import { MillraceError } from "../errors/millrace-error.js";
import { infer, inferNumberSlice } from "../values/inference.js";
import { isFloat, isLongInt, isNumeric, magnitude } from "../values/numbers.js";
import {
  checkDepth,
  ErrorValue,
  FunctionValue,
  isCollection,
  Numeral,
  type Value,
  type ValueMap,
} from "../values/value.js";
import { restoreOrder } from "./key-order.js";

/** A record as programs see it. */
export type PlainRecord = Record<string, unknown>;

/**
 * Whether a value is an object whose properties are its fields. Arrays, maps and other iterables
 * are not.
 */
export function isRecord(value: unknown): value is PlainRecord {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value);
}

export function toPlainValue(value: Value, depth = 0): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Numeral) return plainNumber(value);
  if (value instanceof ErrorValue) {
    return value.error ?? new MillraceError("BAD_VALUE", value.reason);
  }
  if (value instanceof FunctionValue) return value.name;
  if (!isCollection(value)) return value;
  checkDepth(depth);
  if (Array.isArray(value)) return value.map((inner) => toPlainValue(inner, depth + 1) ?? null);
  const object: PlainRecord = {};
  for (const [key, inner] of value) {
    if (inner !== undefined) setProperty(object, key, toPlainValue(inner, depth + 1));
  }
  return object;
}

/** Spellings that say more than a JavaScript number can, such as `0x1F` or `+1555`, stay text. */
function plainNumber(numeral: Numeral): number | bigint | string {
  const { value, isFloat, text, isString } = numeral;
  if (text === undefined) return value;
  if (isString || text.startsWith("+")) return text;
  if (!isFloat) return text === "-0" ? -0 : text;
  return isLongInt(numeral) || !Number.isFinite(value) ? text : value;
}

export function setProperty(object: PlainRecord, key: string, value: unknown): void {
  if (key === "__proto__") {
    Object.defineProperty(object, key, {
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
  } else {
    object[key] = value;
  }
}

/**
 * A JavaScript value as a value. If it is what `original` came out as, the original is taken back,
 * with its spelling, its type and the order of its keys.
 */
export function fromPlainValue(
  plain: unknown,
  inferStrings: boolean,
  original?: Value,
  depth = 0,
): Value {
  if (original instanceof Numeral ? plain === plainNumber(original) : plain === original) {
    return original;
  }
  switch (typeof plain) {
    case "string":
      return inferStrings ? fromString(plain) : plain;
    case "number":
      // Adding zero turns -0 into 0.
      return plain + 0;
    case "boolean":
      return plain;
    case "bigint":
      return inferNumberSlice(String(plain), 0, String(plain).length);
    case "object":
      return plain === null ? null : fromObject(plain, inferStrings, original, depth);
    default:
      return undefined;
  }
}

function fromString(text: string): Value {
  const value = infer(text);
  return isNumeric(value) ? new Numeral(magnitude(value), isFloat(value), text, true) : text;
}

function fromObject(plain: object, inferStrings: boolean, original: Value, depth: number): Value {
  checkDepth(depth);
  if (Array.isArray(plain) || types.isSet(plain)) {
    const originals = Array.isArray(original) ? original : [];
    const convert = (inner: unknown, index: number): Value =>
      fromPlainValue(inner, inferStrings, originals[index], depth + 1) ?? null;
    return Array.from(plain, convert);
  }
  if (types.isUint8Array(plain)) return Buffer.from(plain.buffer, plain.byteOffset, plain.length);
  if (plain instanceof MillraceError) return new ErrorValue(plain.reason, plain);
  if (hasToJson(plain)) return fromPlainValue(plain.toJSON(), false, undefined, depth + 1);

  const originals = original instanceof Map ? original : undefined;
  const object = propertiesOf(plain) as PlainRecord;
  const map: ValueMap = new Map();
  for (const key of restoreOrder(Object.keys(object), [...(originals?.keys() ?? [])])) {
    const inner = fromPlainValue(object[key], inferStrings, originals?.get(key), depth + 1);
    if (inner !== undefined) map.set(key, inner);
  }
  return map;
}

/** What matters in a `Map` or an `Error` is not among its enumerable properties. */
function propertiesOf(object: object): object {
  if (types.isMap(object)) return Object.fromEntries(object) as object;
  if (!(object instanceof Error)) return object;
  return Object.assign({ name: object.name, message: object.message }, object);
}

/** A `Date` has this, and gives its ISO text. */
function hasToJson(object: object): object is { toJSON: () => unknown } {
  return "toJSON" in object && typeof object.toJSON === "function";
}
