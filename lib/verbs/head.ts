import { Grouping } from "../groups/grouping.js";
import * as type from "../options/option-types.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";
import { RecentRows } from "./shared/recent-rows.js";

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
  create({ count, groupBy }, context) {
    return count < 0 ? allButLast(-count, groupBy, context) : first(count, groupBy, context);
  },
});

function first(count: number, groupBy: readonly string[], context: VerbContext): VerbLogic {
  const counts = new Grouping(groupBy, () => 0);
  return {
    row(row) {
      const group = counts.groupOf(row);
      if (!group) return;
      if (++group.state <= count) context.emit(row);
      if (group.state >= count && groupBy.length === 0) context.stop();
    },
  };
}

function allButLast(count: number, groupBy: readonly string[], context: VerbContext): VerbLogic {
  const recent = new RecentRows(count, groupBy);
  return {
    row(row) {
      const displaced = recent.add(row);
      if (displaced) context.emit(displaced);
    },
    pause() {
      recent.releaseChunks();
    },
  };
}
