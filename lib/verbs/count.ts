import { Row } from "../records/row.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { countCombinations, countEach, countOutput, FieldCounter } from "./shared/counting.js";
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
  create({ groupBy, countGroups, output }) {
    if (groupBy.length > 0) {
      return (countGroups ? countCombinations : countEach)(new FieldCounter(groupBy), output);
    }
    let total = 0;
    return {
      row() {
        total++;
      },
      end: () => [Row.from([[output, total]])],
    };
  },
});
