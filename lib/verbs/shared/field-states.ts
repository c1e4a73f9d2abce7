import { Grouping } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { eachPositionOf } from "./field-choice.js";

/** Is given a field of a row: its position, its state, and its index among the verb's fields. */
export type FieldVisitor<State> = (row: Row, position: number, state: State, index: number) => void;

/** Some state for each of some fields in each group. */
export class FieldStates<State> {
  readonly grouping: Grouping<State[]>;
  private readonly positionsIn: (shape: Shape) => number[];

  constructor(fields: readonly string[], groupBy: readonly string[], createState: () => State) {
    this.grouping = new Grouping(groupBy, () => fields.map(createState));
    this.positionsIn = eachPositionOf(fields);
  }

  /** A function that visits those of the fields that a row in a group has, and gives it back. */
  visiting(visit: FieldVisitor<State>): (row: Row) => Row {
    return (row) => {
      const states = this.grouping.groupOf(row)?.state;
      if (!states) return row;
      const positions = this.positionsIn(row.shape);
      for (let index = 0; index < positions.length; index++) {
        if (positions[index] >= 0) visit(row, positions[index], states[index], index);
      }
      return row;
    };
  }
}
