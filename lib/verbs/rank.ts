import { Sample, sizeOfSamples } from "../stats/sample.js";
import * as type from "../options/option-types.js";
import { verb, type VerbContext } from "../stream/verb.js";
import { detachValue } from "../values/detach.js";
import { collate } from "../values/ordering.js";
import type { Value } from "../values/value.js";
import { readOperand } from "./shared/field-numbers.js";
import { type FieldPasses, inFieldPasses } from "./shared/grouping/field-passes.js";
import { optionalGroupBy, valueFields } from "./shared/options.js";

export const rank = verb({
  name: "rank",
  summary:
    "Adds the rank of each value, from 1 for the least. Equal values share a rank and leave a gap, as in 1, 2, 2, 4. Numbers come first, then empty values, then text.",
  example: "rank -f quantity -g shape",
  holds: "all records, unless they are sorted",
  options: {
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to rank." },
    groupBy: optionalGroupBy,
    sorted: {
      type: type.toggle,
      flag: "--sorted",
      help: "Takes each group to be in order already, so that no record is held. The first gets rank 1, whichever way the order runs.",
    },
  },
  splits: () => ({ whole: "ranks each record among the others" }),
  create({ fields, groupBy, sorted }, context) {
    const outputNames = fields.map((field) => `${field}_rank`);
    return inFieldPasses(context, {
      fields,
      groupBy,
      create: () => (sorted ? byArrival(outputNames) : byValue(outputNames, context)),
      check: sorted ? undefined : (row, position) => readOperand(row, position, context),
    });
  },
});

function byValue(outputs: readonly string[], context: VerbContext): FieldPasses {
  const samples: Sample[] = [];
  let valueCount = 0;
  return {
    memorySize: () => sizeOfSamples(samples.length, valueCount),
    first(row, position, tally) {
      while (samples.length <= tally) samples.push(new Sample());
      samples[tally].add(readOperand(row, position, context));
      valueCount++;
    },
    change(row, position, tally, index) {
      row.set(outputs[index], samples[tally].countBelow(row.valueAt(position)) + 1);
    },
  };
}

/**
 * The latest equal values of a field in a group. `count` is that of all the field's values so far.
 */
interface Streak {
  count: number;
  rank: number;
  value: Value;
}

/** About the bytes of a `Streak` with its value. */
const STREAK_SIZE = 100;

function byArrival(outputs: readonly string[]): FieldPasses {
  const streaks: Streak[] = [];
  return {
    memorySize: () => streaks.length * STREAK_SIZE,
    change(row, position, tally, index) {
      while (streaks.length <= tally) streaks.push({ count: 0, rank: 0, value: undefined });
      const streak = streaks[tally];
      const value = row.valueAt(position);
      streak.count++;
      if (collate(value, streak.value) !== 0) {
        streak.rank = streak.count;
        streak.value = detachValue(value);
      }
      row.set(outputs[index], streak.rank);
    },
  };
}
