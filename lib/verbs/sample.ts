import { Grouping } from "../records/grouping.js";
import type { Row } from "../records/row.js";
import * as type from "../stream/option-types.js";
import { verb } from "../stream/verb.js";
import { groupBy } from "./shared/options.js";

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
    const reservoirs = new Grouping(groupBy, () => ({ rows: new Array<Row>(), seen: 0 }));
    return {
      row(row) {
        const reservoir = reservoirs.groupOf(row)?.state;
        if (!reservoir) return;
        const seen = ++reservoir.seen;
        const place = seen <= count ? seen - 1 : Math.floor(context.random() * seen);
        if (place < count) reservoir.rows[place] = row.detach();
      },
      *end() {
        for (const { state } of reservoirs.groups) yield* state.rows;
      },
    };
  },
});
