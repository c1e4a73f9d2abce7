// How a verb's work can be divided among the parts of an input.
import type { InputFile } from "../records/origin.js";

/**
 * - `records`: what it does with one record depends on no other, so each part runs by itself.
 * - `reduce`: it may run over each part, and once more over their outputs, as `head` and `tail` may.
 * - `merge`: each part gives a partial result, and those are merged; see `VerbLogic.takePartial`.
 * - `whole`: it must see the whole input in order. The reason completes a sentence about the verb,
 *   as in "numbers the records".
 */
export type Splitting = "records" | "reduce" | "merge" | { readonly whole: string };

/** Where a part stands in the input. A worker counts the records and lines of its part from 1. */
export interface PartOffset {
  readonly file: InputFile;
  /** What to add to the `nr` of a row of the part. */
  readonly nr: number;
  /** What to add to its `line`, unless that is 0. */
  readonly line: number;
}
