// Rows to plain objects and back, for the places where foreign code sees records.
import { MillraceError } from "../errors/millrace-error.js";
import { type Cell, Foreign } from "./cell.js";
import { restoreOrder } from "./key-order.js";
import {
  fromPlainValue,
  isRecord,
  type PlainRecord,
  setProperty,
  toPlainValue,
} from "./plain-values.js";
import { Row } from "./row.js";
import { Shape } from "./shape.js";

// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- its constructor is its purpose
class ExistingObject {
  /** Returning the object makes it the `this` of a subclass, which can then add private fields. */
  constructor(object: object) {
    return object;
  }
}

/** A private field on a plain object. Unlike a property it is invisible, and unlike a WeakMap, fast. */
class RowLink extends ExistingObject {
  readonly #row: Row;

  constructor(object: object, row: Row) {
    super(object);
    this.#row = row;
  }

  static rowOf(object: object): Row | undefined {
    return #row in object ? object.#row : undefined;
  }
}

/** The row as a plain object that remembers it. The row must not change afterwards. */
export function toPlainRecord(row: Row): PlainRecord {
  const { shape } = row;
  const record: PlainRecord = {};
  for (let position = 0; position < shape.size; position++) {
    const cell = row.cellAt(position);
    const plain = cell instanceof Foreign ? cell.plain : toPlainValue(cell);
    setProperty(record, shape.nameAt(position), plain);
  }
  new RowLink(record, row);
  return record;
}

/**
 * A plain object as a row. Where the object is, or is a changed copy of, a record that millrace
 * gave out (`ancestor`), what was left alone keeps its text, order and origin.
 */
export function fromPlainRecord(record: unknown, inferStrings: boolean, ancestor = record): Row {
  if (!isRecord(record)) {
    throw new MillraceError(
      "BAD_RECORD",
      `expected a record as a plain object, but got ${describe(record)}`,
      {
        hint: typeof record === "string" || Buffer.isBuffer(record) ? READER_HINT : undefined,
      },
    );
  }
  const original =
    RowLink.rowOf(record) ?? (isRecord(ancestor) ? RowLink.rowOf(ancestor) : undefined);
  const cells: Cell[] = [];
  let shape = Shape.empty;
  for (const name of restoreOrder(Object.keys(record), original?.shape.names ?? [])) {
    const plain = record[name];
    const value = fromPlainValue(plain, inferStrings, original?.get(name));
    if (value === undefined) continue;
    shape = shape.with(name);
    const isObjectOrBigInt =
      (typeof plain === "object" && plain !== null) || typeof plain === "bigint";
    if (isObjectOrBigInt) cells.push(new Foreign(plain, value));
    else if (original && typeof value === "string") cells.push(textCell(value, name, original));
    else cells.push(value);
  }
  const row = Row.of(shape, cells);
  return original ? row.placeAt(original) : row;
}

/** Text that is still what the original row held keeps the way in which TSV had escaped it. */
function textCell(text: string, name: string, original: Row): Cell {
  const position = text.includes("\\") ? original.shape.positionOf(name) : -1;
  const cell = position < 0 ? undefined : original.cellAt(position);
  return cell instanceof Foreign && cell.plain === text ? cell : text;
}

/** The row that a plain object came from, if millrace gave it out. */
export function rowBehind(record: unknown): Row | undefined {
  return isRecord(record) ? RowLink.rowOf(record) : undefined;
}

/** Lets a record that was made from another remember that one's row. */
export function descendFrom(record: unknown, ancestor: unknown): unknown {
  if (!isRecord(record) || !isRecord(ancestor) || RowLink.rowOf(record)) return record;
  const row = RowLink.rowOf(ancestor);
  return row ? new RowLink(Object.isExtensible(record) ? record : { ...record }, row) : record;
}

const READER_HINT = "Put a reader such as readCsv() before this stage.";

function describe(value: unknown): string {
  if (typeof value === "object" && value !== null) {
    return `an instance of ${value.constructor.name}`;
  }
  return value === null || value === undefined ? String(value) : `a ${typeof value}`;
}
