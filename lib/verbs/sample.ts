import { Grouping } from "../groups/grouping.js";
import { NONE } from "../groups/key-table.js";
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
  splits: () => ({ whole: "draws random numbers" }),
  create({ count, groupBy }, context) {
    const grouping = new Grouping({ fields: groupBy });
    const reservoirs: { readonly slots: RowSlot[]; seen: number }[] = [];
    const keeper = new RowKeeper();
    return {
      row(row) {
        const group = grouping.groupOf(row);
        if (group === NONE) return;
        const reservoir = (reservoirs[group] ??= { slots: [], seen: 0 });
        const { slots } = reservoir;
        const seen = ++reservoir.seen;
        const index = seen <= count ? seen - 1 : Math.floor(context.random() * seen);
        if (index < count) slots[index] = keeper.keep(row, slots.at(index));
      },
      pause() {
        keeper.releaseChunks();
      },
      *end() {
        for (const { slots } of reservoirs) {
          for (const { row } of slots) yield row;
        }
      },
    };
  },
});
