import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { FieldTallies } from "./shared/field-tallies.js";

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
  create({ maxValues }) {
    const tallies = new FieldTallies({ types: true, frequencies: true, extremes: true });
    return {
      row(row) {
        tallies.add(row);
      },
      *end() {
        for (const [field, tally] of tallies.byField) {
          const values = tally.frequencies?.values ?? [];
          const row = Row.from([
            ["field_name", field],
            ["types", tally.types],
            ["count", tally.count],
            ["null_count", tally.emptyCount],
            ["distinct_count", values.length],
            ["min", tally.extremes?.least()],
            ["max", tally.extremes?.greatest()],
          ]);
          if (values.length <= maxValues) row.set("values", values);
          yield row;
        }
      },
    };
  },
});
