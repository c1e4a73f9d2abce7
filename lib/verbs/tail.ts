import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";
import { byOrdinal, UNGROUPED } from "./shared/grouping/ordinals.js";
import { keepingLast } from "./shared/grouping/recent-rows.js";

const DEFAULT_COUNT = 10;

export const tail = verb({
  name: "tail",
  summary: "Passes on the last records, of the input or of each group.",
  example: "tail -n 1 -g shape",
  options: {
    count: { type: type.count, help: "How many records to pass on. The default is 10." },
    from: { type: type.count, help: "Passes on all records from this one on, counting from 1." },
    groupBy,
  },
  atMostOneOf: [["count", "from"]],
  shortcuts: [
    {
      flag: "-n",
      placeholder: "n",
      help: "How many records to pass on, 10 by default. With a plus, as in +3, the record to start from. A minus is ignored.",
      apply: (word) =>
        word.startsWith("+")
          ? { count: undefined, from: type.count.parse(word) }
          : { count: type.count.parse(word.replace(/^-/, "")), from: undefined },
    },
  ],
  splits: ({ from }) => (from === undefined ? "reduce" : { whole: "counts the records" }),
  create({ count = DEFAULT_COUNT, from, groupBy }, context) {
    if (from === undefined) return keepingLast(count, groupBy, "last", context);
    return byOrdinal(groupBy, context, (ordinal) => ordinal !== UNGROUPED && ordinal >= from);
  },
});
