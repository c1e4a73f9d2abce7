import { copyValue, ErrorValue, isCollection, type Value } from "../values/value.js";
import { copyPlain } from "./copy-plain.js";

/**
 * A field that came in a form that its value would not give back, such as a `Date` from a program.
 * Rows share it, so a collection in it must not be changed.
 */
export class Foreign {
  constructor(
    readonly plain: unknown,
    readonly value: Value,
    /** How TSV is to spell it, where escaping the value would give other text: `\N`, not `\\N`. */
    readonly escapedText?: string,
  ) {}
}

/** What a row stores for a field. Moving a cell, not its value, keeps a `Date` a `Date`. */
export type Cell = Value | Foreign;

export function valueIn(cell: Cell): Value {
  return typeof cell === "object" && cell instanceof Foreign ? cell.value : cell;
}

export function holdsCollectionOrError(cell: Cell): boolean {
  if (typeof cell !== "object") return false;
  const value = valueIn(cell);
  return isCollection(value) || value instanceof ErrorValue;
}

/** A copy for another row. An object that a program handed in is shared, not copied. */
export function copyCell(cell: Cell): Cell {
  return cell instanceof Foreign ? cell : copyValue(cell);
}

/**
 * A copy for one of several records made from the same row. Even a program's own objects are
 * copied, so that changing one record leaves the others alone.
 */
export function forkCell(cell: Cell): Cell {
  if (typeof cell !== "object") return cell;
  if (!(cell instanceof Foreign)) return copyValue(cell);
  const plain = copyPlain(cell.plain);
  return plain === cell.plain ? cell : new Foreign(plain, cell.value);
}
