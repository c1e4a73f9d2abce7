import { RowStore } from "../sorting/row-store.js";
import { verb } from "../stream/verb.js";
import { holdingIn } from "./shared/holding.js";

export const tac = verb({
  name: "tac",
  summary: "Reverses the order of the records.",
  example: "tac",
  holds: "all records",
  options: {},
  splits: () => "merge",
  create(_, context) {
    const store = new RowStore(context.settings, [], { isLastFirst: true });
    return {
      ...holdingIn(store, context),
      row(row) {
        store.add(row);
      },
    };
  },
});
