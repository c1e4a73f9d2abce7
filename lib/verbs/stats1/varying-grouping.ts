import { type Group, Grouping } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { numberingNames } from "../shared/shapes.js";

/** Groups by fields that are chosen from each record's own, so that groups may differ in them. */
export class VaryingGrouping<State> {
  private readonly places: { grouping: Grouping<State>; index: number }[] = [];
  private readonly groupingFor: (shape: Shape) => Grouping<State>;

  constructor(fieldsIn: (shape: Shape) => readonly string[], createState: () => State) {
    const numberOf = numberingNames();
    const groupings: Grouping<State>[] = [];
    const newGrouping = (fields: readonly string[]): Grouping<State> => {
      const grouping: Grouping<State> = new Grouping(fields, () => {
        this.places.push({ grouping, index: grouping.groups.length });
        return createState();
      });
      return grouping;
    };
    this.groupingFor = perShape((shape) => {
      const fields = fieldsIn(shape);
      return (groupings[numberOf(fields)] ??= newGrouping(fields));
    });
  }

  groupOf(row: Row): Group<State> | undefined {
    return this.groupingFor(row.shape).groupOf(row);
  }

  /** For each group, in first-seen order, a new row of its fields and its state. */
  *rows(): Generator<[Row, State]> {
    for (const { grouping, index } of this.places) {
      const group = grouping.groups[index];
      yield [grouping.rowOf(group), group.state];
    }
  }
}
