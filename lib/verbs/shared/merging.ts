import { ascendingNumbers, RowStore } from "../../io/row-store.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { detachText } from "../../values/text.js";
import { keyAt } from "./row-key.js";
import { numberingNames } from "./shapes.js";

/**
 * The logic of a verb that merges the rows that are the same but for the `varying` fields. Groups
 * come out by their other names and then by their values, both in first-seen order. Rows that lack
 * a varying field pass at once.
 */
export function merging(
  context: VerbContext,
  varyingIn: (shape: Shape) => readonly string[] | undefined,
  merge: (rows: Row[]) => Row,
): VerbLogic {
  const store = new RowStore(context.settings, [ascendingNumbers, ascendingNumbers]);
  const numberOf = numberingNames();
  /** For each list of other names, its groups by their values. */
  const kinds: Map<string, { readonly index: number; size: number }>[] = [];
  const planFor = perShape((shape) => {
    const varying = varyingIn(shape);
    if (!varying) return undefined;
    const others = shape.names.filter((name) => !varying.includes(name));
    return { kind: numberOf(others), positions: others.map((name) => shape.positionOf(name)) };
  });

  return {
    row(row) {
      const plan = planFor(row.shape);
      if (!plan) {
        context.emit(row);
        return;
      }
      const groups = (kinds[plan.kind] ??= new Map<string, never>());
      const key = keyAt(row, plan.positions);
      let group = groups.get(key);
      if (!group) groups.set(detachText(key), (group = { index: groups.size, size: 0 }));
      group.size++;
      store.add(row, [plan.kind, group.index]);
    },
    *end() {
      const sizes = kinds.flatMap((groups) => Array.from(groups.values(), ({ size }) => size));
      let merged = 0;
      let rows: Row[] = [];
      for (const row of store.drain()) {
        if (rows.push(row) < sizes[merged]) continue;
        yield merge(rows);
        merged++;
        rows = [];
      }
    },
    close() {
      store.close();
    },
  };
}
