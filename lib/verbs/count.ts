import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { CombinationCounter, countEach, countOutput } from "./shared/grouping/counting.js";
import { groupBy } from "./shared/options.js";

export const count = verb({
  name: "count",
  summary: "Counts the records, of the input or of each group.",
  example: "count -g shape",
  options: {
    groupBy,
    countGroups: {
      type: type.toggle,
      flag: "-n",
      help: "Gives only the number of groups.",
    },
    output: countOutput,
  },
  splits: () => "merge",
  create({ groupBy, countGroups, output }, context) {
    if (groupBy.length > 0) {
      if (countGroups) return new CombinationCounter({ fields: groupBy }, output, context);
      return countEach({ fields: groupBy }, output, context);
    }
    let total = 0;
    return {
      row() {
        total++;
      },
      takePartial() {
        const partial = total;
        total = 0;
        return partial;
      },
      mergePartial(partial) {
        total += partial as number;
      },
      end: () => [Row.from([[output, total]])],
    };
  },
});
