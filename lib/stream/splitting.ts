// How a verb's work can be divided among the parts of an input.
import type { Origin } from "../records/origin.js";
import type { PartOffset } from "../records/packing/format.js";
import type { Chunk, Host, Step, Work } from "./step.js";

/**
 * - `records`: what it does with one record depends on no other, so each part runs by itself.
 * - `reduce`: it may run over each part, and once more over their outputs, as `head` and `tail` may.
 * - `merge`: each part gives a partial result, and those are merged; see `VerbLogic.takePartial`.
 * - `whole`: it must see the whole input in order. The reason completes a sentence about the verb,
 *   as in "numbers the records".
 */
export type Splitting = "records" | "reduce" | "merge" | { readonly whole: string };

export type { PartOffset };

/** A step that runs in workers, and has a twin in the coordinator that their results go to. */
export interface SplitStep extends Step {
  readonly host: Host;
  /** Runs before the first part. */
  begin?(): Work<Chunk>;
  /**
   * What the step must know of the records before a part, such as the header that it wrote. It is
   * JSON, and should rarely change: a part that began with an outdated carry is run again.
   */
  carry?(): unknown;
  resume?(carry: unknown): void;
  /** Returns the partial result for the rows since the last call, and forgets them. */
  takePartial?(): unknown;
  /** `input` is how far the input has been read, with the part. */
  mergePartial?(partial: unknown, offset: PartOffset, input: Origin): Work<Chunk>;
  /** Takes the place of `end` in a worker, for a verb that reduces. */
  endPart?(): Work<Chunk>;
}
