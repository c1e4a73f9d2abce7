// `$[[n]]` and `$[[[n]]]`. A position past the fields is absent, but one that is no int is a mistake.
import type { Row } from "../../records/row.js";
import { isInt } from "../../values/numbers.js";
import { refuse } from "../../values/operands.js";
import type { ErrorValue, Value } from "../../values/value.js";
import { describe, failure } from "./failures.js";
import { keyOf, offsetOf } from "./indexing.js";

export function positionalName(position: Value, row: Row): string | undefined | ErrorValue {
  return isPosition(position) ? fieldNameAt(position, row) : refuse("$[[...]]", position);
}

export function positionalValue(position: Value, row: Row): Value {
  if (!isPosition(position)) return refuse("$[[[...]]]", position);
  const name = fieldNameAt(position, row);
  return name === undefined ? name : row.get(name);
}

/** The name of the field that is assigned to, if the record has one there. */
export function assignedName(position: Value, row: Row): string | undefined {
  return fieldNameAt(requirePosition(position), row);
}

export function requirePosition(position: Value): Value {
  if (isPosition(position)) return position;
  throw failure(`the position of a field must be an int, not ${describe(position)}`);
}

/** Gives the field at a position another name. A field that had that name is dropped. */
export function renameFieldAt(position: Value, row: Row, key: Value): void {
  const oldName = fieldNameAt(position, row);
  const newName = keyOf(key);
  if (oldName === undefined || newName === undefined || oldName === newName) return;
  const kept = row.shape.names.filter((name) => name !== newName);
  row.shape = row.shape.arrange(kept.map((name) => [name === oldName ? newName : name, name]));
}

function fieldNameAt(position: Value, row: Row): string | undefined {
  const offset = offsetOf(position, row.size);
  return offset < 0 ? undefined : row.shape.nameAt(offset);
}

function isPosition(value: Value): boolean {
  return value === undefined || isInt(value);
}
