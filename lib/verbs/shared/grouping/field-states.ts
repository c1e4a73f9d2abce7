import { Grouping } from "../../../groups/grouping.js";
import { NONE } from "../../../groups/key-table.js";
import type { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import { eachPositionOf } from "../field-choice.js";

/** Is given a field of a row: its position, its state, and its index among the verb's fields. */
export type FieldVisitor<State> = (row: Row, position: number, state: State, index: number) => void;

/** Some state for each of some fields in each group. */
export class FieldStates<State> {
  readonly grouping: Grouping;
  /** For each group, the state of each field. */
  private readonly states: State[] = [];
  private readonly positionsIn: (shape: Shape) => number[];

  constructor(
    private readonly fields: readonly string[],
    groupBy: readonly string[],
    private readonly createState: () => State,
  ) {
    this.grouping = new Grouping({ fields: groupBy, keepsValues: true });
    this.positionsIn = eachPositionOf(fields);
  }

  /** The state of the field at an index among the verb's fields. */
  stateOf(group: number, index: number): State {
    const { states } = this;
    const at = group * this.fields.length + index;
    while (states.length <= at) states.push(this.createState());
    return states[at];
  }

  /** A function that visits those of the fields that a row in a group has, and gives it back. */
  visiting(visit: FieldVisitor<State>): (row: Row) => Row {
    return (row) => {
      const group = this.grouping.groupOf(row);
      if (group === NONE) return row;
      const positions = this.positionsIn(row.shape);
      for (let index = 0; index < positions.length; index++) {
        if (positions[index] >= 0) visit(row, positions[index], this.stateOf(group, index), index);
      }
      return row;
    };
  }
}
