import { ascendingNumbers, RowStore } from "../../sorting/row-store.js";
import type { Row } from "../../records/row.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";

/** The logic of a verb that gives all rows back by a key, lowest first. A row with none is dropped. */
export function sortingBy(
  context: VerbContext,
  keyOf: (row: Row) => number | undefined,
): VerbLogic {
  const store = new RowStore(context.settings, [ascendingNumbers]);
  return {
    row(row) {
      const key = keyOf(row);
      if (key !== undefined) store.add(row, [key]);
    },
    end: () => store.drain(),
    close() {
      store.close();
    },
  };
}

/** The logic of a verb that must see all rows before it knows how to change them. */
export function twoPasses(
  context: VerbContext,
  see: (row: Row) => void,
  makeChange: () => (row: Row) => Row,
): VerbLogic {
  const store = new RowStore(context.settings);
  return {
    row(row) {
      see(row);
      store.add(row);
    },
    *end() {
      const change = makeChange();
      for (const row of store.drain()) yield change(row);
    },
    close() {
      store.close();
    },
  };
}
