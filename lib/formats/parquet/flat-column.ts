import type { Entries } from "../../records/column-run.js";
import { lastAtMost } from "../columnar/storage.js";
import type { Values } from "../columnar/stored-values.js";
import type { Value } from "../../values/value.js";
import type { ColumnChunk, Page } from "./pages.js";

/** A column with one value in each row. Its pages are decoded as they are reached. */
export class FlatColumn {
  /** The first row of each page, and then the number of rows. */
  private readonly starts = [0];
  private readonly decoded = new Map<number, Values>();
  private furthest = -1;
  /** Rows that are read in order need no page twice. Once one is, as after a sort, all are kept. */
  private keepsPages = false;
  private start = 0;
  private end = 0;
  private current: Values = () => null;

  constructor(private readonly chunk: ColumnChunk) {
    for (const [index, { count }] of chunk.pages.entries()) {
      this.starts.push(this.starts[index] + count);
    }
  }

  valueAt(row: number): Value {
    if (row < this.start || row >= this.end) this.turnToPageOf(row);
    return this.current(row - this.start);
  }

  /** The same values as a function, with the stretches that lie within one page. */
  asValues(): Values {
    return Object.assign((row: number) => this.valueAt(row), {
      doubles: (row: number, count: number) =>
        this.pageWith(row, count)?.doubles?.(row - this.start, count),
      entries: (row: number, count: number) =>
        this.pageWith(row, count)?.entries?.(row - this.start, count),
    });
  }

  private pageWith(row: number, count: number): Values | undefined {
    if (row < this.start || row >= this.end) this.turnToPageOf(row);
    return row + count <= this.end ? this.current : undefined;
  }

  private turnToPageOf(row: number): void {
    const page = lastAtMost(row, this.chunk.pages.length, (at) => this.starts[at]);
    this.current = this.decoded.get(page) ?? this.decode(page);
    this.start = this.starts[page];
    this.end = this.starts[page + 1];
  }

  private decode(page: number): Values {
    const { chunk, decoded } = this;
    this.keepsPages ||= page <= this.furthest;
    // The page before stays, since the next verb may still be at the start of the batch.
    if (!this.keepsPages) for (const old of decoded.keys()) if (old < page - 1) decoded.delete(old);
    const values = withNulls(chunk.decode(chunk.pages[page]), chunk.leaf.definition);
    decoded.set(page, values);
    this.furthest = Math.max(this.furthest, page);
    return values;
  }
}

function withNulls({ definitions, values, presentCount }: Page, max: number): Values {
  if (definitions === undefined || presentCount === definitions.length) return values;
  if (presentCount === 0) return () => null;
  const indexes = new Int32Array(definitions.length);
  for (let row = 0, present = 0; row < indexes.length; row++) {
    indexes[row] = definitions[row] === max ? present++ : -1;
  }
  const valueAt: Values = (row) => (indexes[row] < 0 ? null : values(indexes[row]));
  // Null counts as one more entry of the dictionary.
  const entries = (start: number, count: number): Entries | undefined => {
    const present = values.entries?.(0, presentCount);
    if (!present) return undefined;
    const entryOf = (at: number): number => {
      if (at < 0) return present.size;
      return present.indexes[at] < present.size ? present.indexes[at] : -1;
    };
    return { indexes: indexes.subarray(start, start + count).map(entryOf), size: present.size + 1 };
  };
  return Object.assign(valueAt, { entries });
}
