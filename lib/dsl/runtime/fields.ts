// Reading and changing the fields of the record.
import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { missingField } from "../../stream/field-watch.js";
import { detachValue } from "../../values/detach.js";
import { copyValue, unusable, type Value, type ValueMap } from "../../values/value.js";
import { index, keyOf } from "./indexing.js";
import { removeAt, requireKey, storeAt } from "./storing.js";

/** One `$name` in a program. It remembers where the field was in the last shape that it saw. */
export class FieldReader {
  private shape: Shape | undefined = undefined;
  private position = -1;

  /** `strictVerb` is the verb to name in the error, if a missing field is one. */
  constructor(
    private readonly name: string,
    private readonly strictVerb: string | undefined,
  ) {}

  get(row: Row): Value {
    if (row.shape !== this.shape) this.locate(row.shape);
    return this.position < 0 ? undefined : row.valueAt(this.position);
  }

  private locate(shape: Shape): void {
    this.position = positionOf(shape, this.name, this.strictVerb);
    this.shape = shape;
  }
}

/** One assignment to `$name`. It remembers the shape that the last assignment led to. */
export class FieldWriter {
  private before: Shape | undefined = undefined;
  private after: Shape | undefined = undefined;
  private position = -1;

  constructor(private readonly name: string) {}

  set(row: Row, value: Value): void {
    if (row.shape !== this.before || this.after === undefined) {
      this.before = row.shape;
      this.after = row.shape.with(this.name);
      this.position = this.after.positionOf(this.name);
    }
    row.shape = this.after;
    row.setAt(this.position, value);
  }
}

function positionOf(shape: Shape, name: string, strictVerb: string | undefined): number {
  const position = shape.positionOf(name);
  if (position < 0 && strictVerb !== undefined) throw missingField(strictVerb, name, shape);
  return position;
}

export function fieldNamed(key: Value, row: Row, strictVerb: string | undefined): Value {
  const name = keyOf(key);
  if (name === undefined) return key === undefined ? key : unusable("$[...]", key);
  const position = positionOf(row.shape, name, strictVerb);
  return position < 0 ? undefined : row.valueAt(position);
}

/** `$*[key]`, without making a map of the record where a name is all that is asked for. */
export function indexRecord(key: Value, row: Row): Value {
  const name = keyOf(key);
  return name === undefined ? index(row.toMap(), key) : row.get(name);
}

/** Gives a row copies of values. */
export function addFields(row: Row, fields: Iterable<readonly [string, Value]>): Row {
  for (const [name, value] of fields) if (value !== undefined) row.set(name, copyValue(value));
  return row;
}

/** The record as a map for an @-variable. */
export function keepRecord(row: Row): ValueMap {
  const map: ValueMap = new Map();
  for (let position = 0; position < row.size; position++) {
    map.set(row.shape.nameAt(position), detachValue(row.valueAt(position)));
  }
  return map;
}

/** The value of a field, to be changed in place. */
export function editableField(row: Row, name: string): Value {
  const position = row.shape.positionOf(name);
  return position < 0 ? undefined : row.editableAt(position);
}

/** Stores under a path whose first key names a field. */
export function storeInRecord(row: Row, path: readonly Value[], value: Value): void {
  const name = requireKey(path[0]);
  row.set(name, path.length === 1 ? value : storeAt(editableField(row, name), path, value, 1));
}

export function removeFromRecord(row: Row, path: readonly Value[]): void {
  const name = keyOf(path[0]);
  if (name === undefined) return;
  if (path.length === 1) row.remove(name);
  else removeAt(editableField(row, name), path.slice(1));
}
