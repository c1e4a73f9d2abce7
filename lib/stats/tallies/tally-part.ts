import type { GroupStates } from "../../aggregation/group-states.js";
import { ColumnSet } from "../../groups/columns.js";
import { NONE } from "../../groups/key-table.js";
import type { Value } from "../../values/value.js";
import type { ValueColumn } from "./value-column.js";

/** One thing that is kept for each tally, such as its sum. Tallies are known by their numbers. */
export abstract class TallyPart extends ColumnSet implements GroupStates {
  abstract add(tally: number, value: Value): void;

  abstract merge(other: this, from: number, into: number): void;

  /**
   * Adds each value to the tally at the same index, unless that is `NONE`. All tallies are below
   * `tallyCount`.
   */
  abstract addAll(tallies: Int32Array, values: ValueColumn, tallyCount: number): void;
}

/** A part that gains nothing from seeing the values as a column. */
export abstract class ValueByValuePart extends TallyPart {
  addAll(tallies: Int32Array, values: ValueColumn): void {
    for (let index = 0; index < values.length; index++) {
      if (tallies[index] !== NONE) this.add(tallies[index], values.at(index));
    }
  }
}
