import { copyValue, isCollection, type Value } from "../values/value.js";

/**
 * A field that a program handed in as something that its value would not give back, such as a
 * `Date`. Rows share it, so a collection in it must not be changed.
 */
export class Foreign {
  constructor(
    readonly plain: unknown,
    readonly value: Value,
  ) {}
}

/** What a row stores for a field. Moving a cell, not its value, keeps a `Date` a `Date`. */
export type Cell = Value | Foreign;

export function valueIn(cell: Cell): Value {
  return typeof cell === "object" && cell instanceof Foreign ? cell.value : cell;
}

export function holdsCollection(cell: Cell): boolean {
  return typeof cell === "object" && isCollection(valueIn(cell));
}

/** A cell for another row to own. */
export function copyCell(cell: Cell): Cell {
  return cell instanceof Foreign ? cell : copyValue(cell);
}
