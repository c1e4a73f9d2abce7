import { Grouping } from "../groups/grouping.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";
import { RowKeeper, type RowSlot } from "./shared/row-keeper.js";

export const sample = verb({
  name: "sample",
  summary:
    "Picks records at random without replacement, from the input or from each group. The pick repeats under a seed.",
  example: "sample -k 1 -g shape",
  holds: "the records picked so far",
  options: {
    count: { type: type.count, flag: "-k", required: true, help: "How many records to pick." },
    groupBy,
  },
  create({ count, groupBy }, context) {
    const reservoirs = new Grouping(groupBy, () => ({ slots: new Array<RowSlot>(), seen: 0 }));
    const keeper = new RowKeeper();
    return {
      row(row) {
        const reservoir = reservoirs.groupOf(row)?.state;
        if (!reservoir) return;
        const { slots } = reservoir;
        const seen = ++reservoir.seen;
        const index = seen <= count ? seen - 1 : Math.floor(context.random() * seen);
        if (index < count) slots[index] = keeper.keep(row, slots.at(index));
      },
      pause() {
        keeper.releaseChunks();
      },
      *end() {
        for (const { state } of reservoirs.groups) {
          for (const { row } of state.slots) yield row;
        }
      },
    };
  },
});
