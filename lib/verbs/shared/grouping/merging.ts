import { RowCounts } from "../../../aggregation/counts.js";
import { fitsInMemory } from "../../../aggregation/memory.js";
import { GroupTable } from "../../../groups/group-table.js";
import { NONE } from "../../../groups/key-table.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import { KeyBuckets } from "../../../sorting/key-buckets.js";
import { ascendingNumbers, RowStore } from "../../../sorting/row-store.js";
import type { VerbContext, VerbLogic } from "../../../stream/verb.js";
import { numberingNames } from "../shapes.js";

/** The groups of the rows that have the same field names, apart from the varying ones. */
interface Kind {
  readonly table: GroupTable;
  readonly sizes: RowCounts;
  /** How many groups found no room in the table. They are stored once they have been merged. */
  lateCount: number;
}

/** The tables are measured after this many new groups, since there may be many of them. */
const CHECK_INTERVAL = 256;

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
  const overflow = new KeyBuckets(context.settings);
  const kinds: Kind[] = [];
  let serial = 0;
  let uncheckedCount = 0;
  let isFull = false;
  const planFor = perShape((shape) => {
    const varying = varyingIn(shape);
    if (!varying) return undefined;
    const others = shape.names.filter((name) => !varying.includes(name));
    return { kind: numberOf(others), positions: others.map((name) => shape.positionOf(name)) };
  });

  function checkMemory(): void {
    const size = kinds.reduce(
      (sum, { table, sizes }) => sum + table.memorySize + sizes.memorySize,
      0,
    );
    // The rows need memory too.
    isFull = !fitsInMemory(2 * size, context.settings);
    uncheckedCount = 0;
  }

  /** Rows with the same texts in their other fields may still differ in the names of those. */
  function mergeOverflow(): void {
    const groups = new Map<number, { readonly first: number; readonly rows: Row[] }>();
    const storeGroups = (): void => {
      for (const [kind, { first, rows }] of groups) {
        store.add(merge(rows), [kind, first]);
        kinds[kind].lateCount++;
      }
      groups.clear();
    };
    for (const { row, serial, isFirst } of overflow.drain()) {
      if (isFirst) storeGroups();
      const kind = planFor(row.shape)?.kind ?? 0;
      const group = groups.get(kind) ?? { first: serial, rows: [] };
      groups.set(kind, group);
      group.rows.push(row);
    }
    storeGroups();
  }

  return {
    row(row) {
      const plan = planFor(row.shape);
      if (!plan) {
        context.emit(row);
        return;
      }
      kinds[plan.kind] ??= { table: new GroupTable(), sizes: new RowCounts(), lateCount: 0 };
      const { table, sizes } = kinds[plan.kind];
      table.isFull = isFull;
      const group = table.addRow(row, plan.positions);
      // A serial number is above the number of any group before it, so late groups sort last.
      serial++;
      if (group === NONE) {
        overflow.add(row, plan.positions, serial);
        return;
      }
      store.add(row, [plan.kind, group]);
      if (sizes.add(group) === 1 && ++uncheckedCount > CHECK_INTERVAL + kinds.length) checkMemory();
    },
    *end() {
      mergeOverflow();
      const stored = store.drain();
      const take = (): Row => stored.next().value as Row;
      for (const { table, sizes, lateCount } of kinds) {
        for (let group = 0; group < table.size; group++) {
          const rows: Row[] = [];
          while (rows.length < sizes.of(group)) rows.push(take());
          yield merge(rows);
        }
        for (let left = lateCount; left > 0; left--) yield take();
      }
    },
    close() {
      store.close();
      overflow.close();
    },
  };
}
