import type { Packable } from "../groups/columns.js";
import type { PartOffset } from "../stream/splitting.js";
import type { BlockFile } from "./block-file.js";

/** What a verb knows of its groups, by their numbers, in a form that can be merged and spilled. */
export interface GroupStates extends Packable {
  /**
   * Has the effect of adding to a group here the rows of a group of another instance. If those are a
   * single row, the effect must be the same to the last digit, since spilling relies on that.
   */
  merge(other: this, from: number, into: number): void;
  /** The part of `memorySize` that grows with the rows and not the groups, as that of percentiles. */
  readonly valuesSize?: number;
  /** Moves that part to disk. After that, the states can be neither packed nor merged into others. */
  spillValues?(file: BlockFile): void;
  /** For states that remember where rows were read: moves them from a part to the whole input. */
  moveBy?(offset: PartOffset): void;
}
