import { addField, addString } from "../groups/key-fields.js";
import { Numbering } from "../groups/numbering.js";
import type { RowRun } from "../groups/row-run.js";
import * as type from "../options/option-types.js";
import { Row } from "../records/row.js";
import { perShape, type Shape } from "../records/shape.js";
import type { Work } from "../stream/step.js";
import { verb, type VerbContext } from "../stream/verb.js";
import {
  appending,
  CombinationCounter,
  comparing,
  countEach,
  Counter,
  countOutput,
} from "./shared/grouping/counting.js";

export const countDistinct = verb({
  name: "count-distinct",
  summary: "Counts how many records have each combination of values, in first-seen order.",
  example: "count-distinct -f color,shape",
  holds: "the distinct values",
  options: {
    fields: {
      type: type.fields,
      flag: ["-f", "-g"],
      help: "The fields to compare. Records that lack one are left out.",
    },
    exceptFields: {
      type: type.fields,
      flag: "-x",
      help: "Compares all fields of each record but these.",
    },
    separately: {
      type: type.toggle,
      flag: "-u",
      help: "Counts the values of each field by themselves, as records of `field`, `value` and `count`, whatever the output is named.",
    },
    countGroups: { type: type.toggle, help: "Gives only the number of distinct combinations." },
    output: countOutput,
  },
  oneOf: [["fields", "exceptFields"]],
  atMostOneOf: [["separately", "countGroups"]],
  shortcuts: [
    {
      flag: "-n",
      help: "Gives only the number of distinct combinations, named count whatever -o says.",
      isLate: true,
      apply: () => ({ countGroups: true, output: undefined }),
    },
  ],
  splits: () => "merge",
  create({ fields, exceptFields = [], separately, countGroups, output }, context) {
    if (separately) return new SeparateCounter(fields, exceptFields, context);
    const rules = comparing(fields, exceptFields);
    if (countGroups) return new CombinationCounter(rules, output, context);
    return countEach(rules, output, context);
  },
});

/** Counts the values of each field by themselves, with the name of the field as part of the key. */
class SeparateCounter extends Counter {
  private readonly positionsIn: (shape: Shape) => number[];

  constructor(
    private readonly fields: readonly string[] | undefined,
    exceptFields: readonly string[],
    context: VerbContext,
  ) {
    super({ fields: ["field", "value"] }, appending("count"), context);
    const isCounted = (name: string): boolean =>
      fields?.includes(name) ?? !exceptFields.includes(name);
    this.positionsIn = perShape(({ names }) =>
      names.flatMap((name, position) => (isCounted(name) ? [position] : [])),
    );
  }

  protected override read({ rows, shape }: RowRun): void {
    for (const position of this.positionsIn(shape)) {
      for (const row of rows) {
        addString(this.batch, shape.nameAt(position));
        addField(this.batch, row, position);
        this.batch.endKey();
      }
    }
  }

  override *end(): Work<Row> {
    const order = new Numbering(this.fields);
    const byField = this.newStore();
    for (const result of this.results()) {
      if (result instanceof Row) byField.add(result, [order.numberOf(result.textAt(0))]);
      else yield result;
    }
    yield* byField.drain();
  }
}
