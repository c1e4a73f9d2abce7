import { ascendingNumbers, RowStore } from "../../sorting/row-store.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { GroupTable } from "../../groups/group-table.js";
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
  /** For each list of other names, the numbers of its groups by their values, and their sizes. */
  const kinds: { readonly table: GroupTable; readonly sizes: number[] }[] = [];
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
      const { table, sizes } = (kinds[plan.kind] ??= { table: new GroupTable(), sizes: [] });
      const group = table.addRow(row, plan.positions);
      if (group === sizes.length) sizes.push(1);
      else sizes[group]++;
      store.add(row, [plan.kind, group]);
    },
    *end() {
      const sizes = kinds.splice(0).flatMap((kind) => kind.sizes);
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
