import { Grouping } from "../../records/grouping.js";
import type { Row } from "../../records/row.js";

/** The copies of the rows of this many groups take about the memory of one chunk of input. */
const GROUPS_PER_CHUNK = 256;

interface Ring {
  readonly rows: Row[];
  added: number;
  detached: number;
}

/** The last rows of each group. */
export class RecentRows {
  private readonly rings: Grouping<Ring>;
  private readonly changed = new Set<Ring>();
  private pinnedChunks = 0;

  constructor(
    private readonly count: number,
    groupBy: readonly string[],
  ) {
    this.rings = new Grouping(groupBy, () => ({ rows: [], added: 0, detached: 0 }));
  }

  /** Keeps a row, and gives back the one that it displaces. */
  add(row: Row): Row | undefined {
    const ring = this.rings.groupOf(row)?.state;
    if (!ring) return undefined;
    if (this.count === 0) return row;
    if (ring.added === ring.detached) this.changed.add(ring);
    const index = ring.added++ % this.count;
    const displaced = ring.rows.at(index);
    ring.rows[index] = row;
    return displaced;
  }

  /** Called after each batch. Lets go of the chunks that kept rows were read from, once that pays. */
  detach(): void {
    if (++this.pinnedChunks * GROUPS_PER_CHUNK < this.changed.size) return;
    this.pinnedChunks = 0;
    for (const ring of this.changed) {
      for (let n = Math.max(ring.detached, ring.added - this.count); n < ring.added; n++) {
        ring.rows[n % this.count] = ring.rows[n % this.count].detach();
      }
      ring.detached = ring.added;
    }
    this.changed.clear();
  }

  /** The rows, group by group, oldest first. */
  *rows(): Generator<Row> {
    for (const { state: ring } of this.rings.groups) {
      for (let n = ring.added - ring.rows.length; n < ring.added; n++) {
        yield ring.rows[n % this.count];
      }
    }
  }
}
