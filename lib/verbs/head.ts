import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";
import { byOrdinal, UNGROUPED } from "./shared/grouping/ordinals.js";
import { keepingLast } from "./shared/grouping/recent-rows.js";

export const head = verb({
  name: "head",
  summary:
    "Passes on the first records, of the input or of each group. Without groups it stops the input once it has enough.",
  example: "head -n 1 -g shape",
  options: {
    count: {
      type: type.integer,
      flag: "-n",
      default: 10,
      help: "How many records to pass on. A negative count passes on all but that many at the end.",
    },
    groupBy,
  },
  splits: ({ count }) => (count < 0 ? { whole: "must know which records are the last" } : "reduce"),
  create({ count, groupBy }, context) {
    if (count < 0) return keepingLast(-count, groupBy, "others", context);
    return byOrdinal(groupBy, context, (ordinal) => {
      if (ordinal >= count && groupBy.length === 0) context.stop();
      return ordinal !== UNGROUPED && ordinal <= count;
    });
  },
});
