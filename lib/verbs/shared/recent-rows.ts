import { Grouping } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import { type RowSlot, RowKeeper } from "./row-keeper.js";

interface Ring {
  readonly slots: RowSlot[];
  added: number;
}

/** The last rows of each group. */
export class RecentRows extends RowKeeper {
  private readonly rings: Grouping<Ring>;

  constructor(
    private readonly count: number,
    groupBy: readonly string[],
  ) {
    super();
    this.rings = new Grouping(groupBy, () => ({ slots: [], added: 0 }));
  }

  /** Keeps a row, and gives back the one that it displaces. */
  add(row: Row): Row | undefined {
    const ring = this.rings.groupOf(row)?.state;
    if (!ring) return undefined;
    if (this.count === 0) return row;
    const index = ring.added++ % this.count;
    const slot = ring.slots.at(index);
    const displaced = slot?.row;
    ring.slots[index] = this.keep(row, slot);
    return displaced;
  }

  /** The rows, group by group, oldest first. */
  *rows(): Generator<Row> {
    for (const { state: ring } of this.rings.groups) {
      for (let n = ring.added - ring.slots.length; n < ring.added; n++) {
        yield ring.slots[n % this.count].row;
      }
    }
  }
}
