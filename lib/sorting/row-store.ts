import type * as V8 from "node:v8";
import { RowMeter, sizeOfValue } from "../records/row-size.js";
import type { Row } from "../records/row.js";
import type { Settings } from "../stream/settings.js";
import { require } from "../packages.js";
import { type KeyOrder, MAX_SORTED, sortedIndexes, type SortKey } from "./sort-keys.js";
import { type RowCursor, SortedRuns } from "./sorted-runs.js";

export { ascendingNumbers, type KeyOrder, type SortKey } from "./sort-keys.js";

/** Rows may fill this share of the limit. The rest is for what the garbage collector has yet to free. */
const LIVE_SHARE = 1 / 4;

/** The memory that the stores of one stage share. */
interface Budget {
  readonly limit: number;
  used: number;
}

const budgets = new WeakMap<Settings, Budget>();

function budgetOf(settings: Settings): Budget {
  const known = budgets.get(settings);
  if (known) return known;
  const limit =
    settings.memoryLimit ??
    (require("node:v8") as typeof V8).getHeapStatistics().heap_size_limit / 2;
  const budget = { limit: limit * LIVE_SHARE, used: 0 };
  budgets.set(settings, budget);
  return budget;
}

/**
 * Holds the rows of a verb that needs them all, in memory or past `memoryLimit` on disk. They come
 * back once, sorted stably by their keys, of which there is one for each of the `orders`; with no
 * orders, they come back as they came.
 */
export class RowStore {
  size = 0;
  private rows: Row[] = [];
  private keys: SortKey[][];
  private bytes = 0;
  private meter = new RowMeter();
  private runs: SortedRuns | undefined;
  private readonly budget: Budget;

  constructor(
    settings: Settings,
    private readonly orders: readonly KeyOrder[] = [],
  ) {
    this.keys = orders.map(() => []);
    this.budget = budgetOf(settings);
  }

  /** Takes the row over: it must not be changed or read until it comes back. */
  add(row: Row, keys: readonly SortKey[] = []): void {
    const { budget } = this;
    let bytes = this.meter.sizeOf(row);
    this.rows.push(row);
    for (let part = 0; part < keys.length; part++) {
      this.keys[part].push(keys[part]);
      bytes += sizeOfValue(keys[part]);
    }
    this.size++;
    this.bytes += bytes;
    budget.used += bytes;
    // When another store has taken the budget, this one still writes runs of a fair size.
    const isOverBudget = budget.used > budget.limit && this.bytes > budget.limit / 4;
    if (isOverBudget || this.rows.length === MAX_SORTED) this.spill();
  }

  *drain(): Generator<Row> {
    if (this.runs) this.spill();
    const cursor = this.runs?.merged() ?? this.sorted();
    while (cursor.next()) yield cursor.row;
    this.close();
  }

  /** Frees the memory and any temporary file. A verb calls it from its own `close`. */
  close(): void {
    this.forget();
    this.runs?.close();
    this.runs = undefined;
  }

  private spill(): void {
    (this.runs ??= new SortedRuns(this.orders)).add(this.sorted());
    this.forget();
  }

  private sorted(): RowCursor {
    const { rows, keys } = this;
    const indexes = sortedIndexes(rows.length, keys, this.orders);
    let at = -1;
    return {
      get row() {
        return rows[indexes[at]];
      },
      keyAt: (part) => keys[part][indexes[at]],
      next: () => ++at < indexes.length,
    };
  }

  private forget(): void {
    this.rows = [];
    this.keys = this.orders.map(() => []);
    this.meter = new RowMeter();
    this.budget.used -= this.bytes;
    this.bytes = 0;
  }
}
