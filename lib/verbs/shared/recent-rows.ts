import { Grouping } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import { type Seat, RowKeeper } from "./row-keeper.js";

interface Ring {
  readonly seats: Seat[];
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
    this.rings = new Grouping(groupBy, () => ({ seats: [], added: 0 }));
  }

  /** Keeps a row, and gives back the one that it displaces. */
  add(row: Row): Row | undefined {
    const ring = this.rings.groupOf(row)?.state;
    if (!ring) return undefined;
    if (this.count === 0) return row;
    const index = ring.added++ % this.count;
    const seat = ring.seats.at(index);
    const displaced = seat?.row;
    ring.seats[index] = this.keep(row, seat);
    return displaced;
  }

  /** The rows, group by group, oldest first. */
  *rows(): Generator<Row> {
    for (const { state: ring } of this.rings.groups) {
      for (let n = ring.added - ring.seats.length; n < ring.added; n++) {
        yield ring.seats[n % this.count].row;
      }
    }
  }
}
