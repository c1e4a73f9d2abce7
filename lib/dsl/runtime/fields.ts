// Reading and changing the fields of the record.
import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { missingField } from "../../stream/watches/field-watch.js";
import { detachValue } from "../../values/detach.js";
import { copyValue, unusable, type Value, type ValueMap } from "../../values/value.js";
import type { CurrentRecord } from "./current-record.js";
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

  get(record: CurrentRecord): Value {
    const row = record.rowFor(this.name);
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

  set(record: CurrentRecord, value: Value): void {
    const row = record.rowFor(this.name);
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

export function fieldNamed(
  key: Value,
  record: CurrentRecord,
  strictVerb: string | undefined,
): Value {
  const name = keyOf(key);
  if (name === undefined) return key === undefined ? key : unusable("$[...]", key);
  const value = record.field(name);
  if (value !== undefined || strictVerb === undefined) return value;
  throw missingField(strictVerb, name, record.row.shape);
}

/** `$*[key]`, without making a map of the record where a name is all that is asked for. */
export function indexRecord(key: Value, record: CurrentRecord): Value {
  const name = keyOf(key);
  return name === undefined ? index(record.row.toMap(), key) : record.field(name);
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
export function editableField(record: CurrentRecord, name: string): Value {
  const row = record.rowFor(name);
  const position = row.shape.positionOf(name);
  return position < 0 ? undefined : row.editableAt(position);
}

/** Stores under a path whose first key names a field. */
export function storeInRecord(record: CurrentRecord, path: readonly Value[], value: Value): void {
  const name = requireKey(path[0]);
  record.setField(
    name,
    path.length === 1 ? value : storeAt(editableField(record, name), path, value, 1),
  );
}

/** `mayRepeat` says that the statement stands in a loop or a function. */
export function removeFromRecord(
  record: CurrentRecord,
  path: readonly Value[],
  mayRepeat: boolean,
): void {
  const name = keyOf(path[0]);
  if (name === undefined) return;
  if (path.length > 1) removeAt(editableField(record, name), path.slice(1));
  else if (mayRepeat) record.removeSoon(name);
  else record.row.remove(name);
}
