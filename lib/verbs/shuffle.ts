import { ascendingNumbers, RowStore } from "../io/row-store.js";
import { verb } from "../stream/verb.js";

export const shuffle = verb({
  name: "shuffle",
  summary: "Puts the records in random order. The order repeats under a seed.",
  example: "shuffle",
  holds: "all records",
  options: {},
  create(_, context) {
    // Sorting by random keys also works on disk, which swapping rows does not.
    const store = new RowStore(context.settings, [ascendingNumbers]);
    return {
      row(row) {
        store.add(row, [context.random()]);
      },
      end: () => store.drain(),
      close() {
        store.close();
      },
    };
  },
});
