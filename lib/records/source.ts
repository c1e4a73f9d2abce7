import type { Value } from "../values/value.js";
import type { DataType } from "./data-type.js";

/**
 * Holds the fields that rows have not touched, and gives them on demand. Fields are numbered
 * through the whole source; a row knows the number of its first.
 */
export interface Source {
  /** Whether any field may be a map or an array. */
  readonly mayNest: boolean;
  /** The typed value. A collection may be shared, and must not be changed. */
  valueAt(field: number): Value;
  textAt(field: number): string;
  /** The type that the input declares for a field, in a format that has such types. */
  typeAt?(field: number): DataType | undefined;
}
