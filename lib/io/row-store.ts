import type { Row } from "../records/row.js";
import type { Settings } from "../stream/settings.js";
import type { Numeric } from "../values/value.js";

/** One part of what rows are ordered by. It is plain data, so that it can go to disk with its row. */
export type SortKey = Exclude<Numeric, object> | string | null;

export type KeyOrder = (a: SortKey, b: SortKey) => number;

export const ascendingNumbers: KeyOrder = (a, b) => (a as number) - (b as number);

/**
 * Holds the rows of a verb that needs them all. They come back once, sorted stably by their keys,
 * of which there is one for each of the `orders`; with no orders, they come back as they came.
 */
export class RowStore {
  size = 0;
  private rows: Row[] = [];
  private keys: SortKey[][];

  constructor(
    readonly settings: Settings,
    private readonly orders: readonly KeyOrder[] = [],
  ) {
    this.keys = orders.map(() => []);
  }

  add(row: Row, keys: readonly SortKey[] = []): void {
    this.rows.push(row);
    for (let part = 0; part < keys.length; part++) this.keys[part].push(keys[part]);
    this.size++;
  }

  *drain(): Generator<Row> {
    const { rows, keys, orders } = this;
    const compare = (a: number, b: number): number => {
      for (let part = 0; part < orders.length; part++) {
        const order = orders[part](keys[part][a], keys[part][b]);
        if (order !== 0) return order;
      }
      return 0;
    };
    for (const index of rows.map((_, index) => index).sort(compare)) yield rows[index];
  }

  /** Removes any temporary files. A verb calls it from its own `close`. */
  close(): void {
    this.rows = [];
    this.keys = this.orders.map(() => []);
  }
}
