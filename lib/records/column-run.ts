import type { Value } from "../values/value.js";
import type { DataType } from "./data-type.js";
import type { Row } from "./row.js";
import type { Shape } from "./shape.js";

/**
 * For each value, its index in a dictionary of `size` entries. In a damaged file an index may be
 * out of range.
 */
export interface Entries {
  readonly indexes: Int32Array;
  readonly size: number;
}

/** Consecutive records that still lie in columns, for a verb that can do without a row for each. */
export interface ColumnRun {
  readonly shape: Shape;
  readonly size: number;
  /** Makes the row of one record. It has no origin. */
  rowAt(index: number): Row;
  typeAt(position: number): DataType;
  valueAt(position: number, index: number): Value;
  /** A column's floats, if they are stored in one array and none is null. */
  doublesAt(position: number): Float64Array | undefined;
  /** A column's entries, if it is stored by a dictionary. Equal entries are equal values. */
  entriesAt(position: number): Entries | undefined;
}
