import { ascendingNumbers, RowStore } from "../sorting/row-store.js";
import { Grouping } from "../groups/grouping.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { countOutput } from "./shared/counting.js";

export const countSimilar = verb({
  name: "count-similar",
  summary: "Adds to each record the size of its group. The records come out group by group.",
  example: "count-similar -g shape",
  holds: "all records",
  options: {
    groupBy: {
      type: type.fields,
      flag: "-g",
      required: true,
      help: "The fields whose values make a group. Records that lack one are left out.",
    },
    output: countOutput,
  },
  create({ groupBy, output }, context) {
    const sizes = new Grouping(groupBy, () => 0);
    const store = new RowStore(context.settings, [ascendingNumbers]);
    return {
      row(row) {
        const group = sizes.groupOf(row);
        if (!group) return;
        group.state++;
        store.add(row, [group.index]);
      },
      *end() {
        let index = 0;
        let given = 0;
        for (const row of store.drain()) {
          const size = sizes.groups[index].state;
          row.set(output, size);
          yield row;
          if (++given < size) continue;
          index++;
          given = 0;
        }
      },
      close() {
        store.close();
      },
    };
  },
});
