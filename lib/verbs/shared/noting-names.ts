import type { Row } from "../../records/row.js";
import { RowStore } from "../../sorting/row-store.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { holdingIn } from "./holding.js";

/**
 * The logic of a verb that changes all rows by a set of field names, which it must see all rows to
 * know. `noting` makes the function that adds a row's names to a set.
 */
export function notingNames(
  context: VerbContext,
  noting: (names: Set<string>) => (row: Row) => void,
  makeChange: (names: Set<string>) => (row: Row) => Row,
): VerbLogic {
  const store = new RowStore(context.settings);
  const holding = holdingIn(store, context);
  let names = new Set<string>();
  let note = noting(names);
  return {
    ...holding,
    row(row) {
      note(row);
      store.add(row);
    },
    takePartial() {
      const partial = [names, holding.takePartial?.()];
      names = new Set();
      note = noting(names);
      return partial;
    },
    mergePartial(partial, offset) {
      const [noted, rows] = partial as [Set<string>, unknown];
      for (const name of noted) names.add(name);
      return holding.mergePartial?.(rows, offset);
    },
    *end() {
      const change = makeChange(names);
      for (const row of store.drain()) yield change(row);
    },
  };
}
