// The narrowest type of a column that holds some values without loss.
import type { DataType } from "../../records/data-type.js";
import { isInt, isNumeric } from "../../values/numbers.js";
import { isCollection, isEmpty, Numeral, type Numeric, type Value } from "../../values/value.js";
import { exactDouble } from "./conversions.js";

export const STRING: DataType = { kind: "string" };
export const INT: DataType = { kind: "int", bits: 64, isSigned: true };
export const FLOAT: DataType = { kind: "float", bits: 64 };
export const JSON_TEXT: DataType = { kind: "json" };

/** Past this many different keys, the keys of maps are taken to be data. */
const MAX_STRUCT_FIELDS = 200;

/** Readers limit how deep a schema may be, so what lies deeper is written as JSON. */
const MAX_NESTING = 16;

/** Empty values say nothing of the type. With no others it is text, which any scalar fits. */
export function inferType(all: readonly Value[], depth = 0): DataType {
  const values = all.filter((value) => value !== undefined && !isEmpty(value));
  if (values.length === 0) return STRING;
  if (values.every(isPlainNumber)) {
    if (values.every(isInt)) return INT;
    return values.every((number) => exactDouble(number) !== undefined) ? FLOAT : STRING;
  }
  if (values.every((value) => typeof value === "boolean")) return { kind: "boolean" };
  if (values.every((value) => Buffer.isBuffer(value))) return { kind: "bytes" };
  if (!values.some(isCollection)) return STRING;
  if (depth >= MAX_NESTING) return JSON_TEXT;
  if (values.every((value) => Array.isArray(value))) {
    return { kind: "list", item: inferType(values.flat(), depth + 1) };
  }
  return values.every((value) => value instanceof Map) ? typeOfMaps(values, depth) : JSON_TEXT;
}

/** Spellings such as `+15551234567`, `0xff` and ids past 64 bits say more than a number would. */
export function isPlainNumber(value: Value): value is Numeric {
  if (!(value instanceof Numeral) || value.text === undefined) return isNumeric(value);
  if (value.text.startsWith("+") || !value.isFloat) return false;
  return !/^-?\d{19,}$/.test(value.text);
}

function typeOfMaps(maps: readonly Map<string, Value>[], depth: number): DataType {
  const byKey = new Map<string, Value[]>();
  for (const map of maps) {
    for (const [key, value] of map) {
      const known = byKey.get(key);
      if (known) known.push(value);
      else byKey.set(key, [value]);
    }
  }
  if (byKey.size === 0) return JSON_TEXT;
  if (byKey.size > MAX_STRUCT_FIELDS) {
    return { kind: "map", key: STRING, value: inferType([...byKey.values()].flat(), depth + 1) };
  }
  const fields = [...byKey].map(([name, values]) => ({ name, type: inferType(values, depth + 1) }));
  return { kind: "struct", fields };
}
