import { Sample } from "../stats/sample.js";
import * as type from "../options/option-types.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import { detachValue } from "../values/detach.js";
import { collate } from "../values/ordering.js";
import type { Value } from "../values/value.js";
import { readOperand } from "./shared/field-numbers.js";
import { FieldStates } from "./shared/field-states.js";
import { twoPasses } from "./shared/holding.js";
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
    return (sorted ? byArrival : byValue)(fields, groupBy, outputNames, context);
  },
});

type Names = readonly string[];

function byValue(fields: Names, groupBy: Names, outputs: Names, context: VerbContext): VerbLogic {
  const samples = new FieldStates(fields, groupBy, () => new Sample());
  const collect = samples.visiting((row, position, sample) => {
    sample.add(readOperand(row, position, context));
  });
  const writeRanks = samples.visiting((row, position, sample, index) => {
    row.set(outputs[index], sample.countBelow(row.valueAt(position)) + 1);
  });
  return twoPasses(context, collect, () => writeRanks);
}

interface Run {
  count: number;
  rank: number;
  value: Value;
}

function byArrival(fields: Names, groupBy: Names, outputs: Names, context: VerbContext): VerbLogic {
  const runs = new FieldStates(fields, groupBy, (): Run => ({
    count: 0,
    rank: 0,
    value: undefined,
  }));
  const writeRanks = runs.visiting((row, position, run, index) => {
    const value = row.valueAt(position);
    run.count++;
    if (collate(value, run.value) !== 0) {
      run.rank = run.count;
      run.value = detachValue(value);
    }
    row.set(outputs[index], run.rank);
  });
  return {
    row(row) {
      context.emit(writeRanks(row));
    },
  };
}
