import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { EveryFieldLogic, type FieldReport } from "./shared/grouping/field-tallies.js";

export const describe = verb({
  name: "describe",
  summary:
    "Describes every field, one record for each: its types, counts and range, and its values if it has few distinct ones.",
  example: "describe -n 3",
  holds: "the distinct values",
  options: {
    maxValues: {
      type: type.count,
      flag: ["-n", "--max-values"],
      default: 20,
      help: "The most distinct values that a field may have for them to be listed. With 0 none are.",
    },
  },
  splits: () => "merge",
  create({ maxValues }, context) {
    const report: FieldReport = (fields, tallies) =>
      fields.map((field, tally) => {
        const { types, frequencies, extremes } = tallies;
        const distinctCount = frequencies?.distinctCount(tally) ?? 0;
        const row = Row.from([
          ["field_name", field],
          ["types", types?.countsOf(tally)],
          ["count", tallies.countOf(tally)],
          ["null_count", tallies.emptyCountOf(tally)],
          ["distinct_count", distinctCount],
          ["min", extremes?.least(tally)],
          ["max", extremes?.greatest(tally)],
        ]);
        if (distinctCount <= maxValues) row.set("values", frequencies?.distinctValues(tally));
        return row;
      });
    return new EveryFieldLogic({ types: true, frequencies: true, extremes: true }, report, context);
  },
});
