import type * as V8 from "node:v8";
import { type PackedRows, RowPacker } from "../records/row-packer.js";
import { RowMeter } from "../records/row-size.js";
import type { Row } from "../records/row.js";
import { require } from "../packages.js";
import type { KeyOrder, SortKey } from "./sort-keys.js";
import { type Extent, SpillFile } from "../io/spill-file.js";

/** A place in a sorted sequence of rows. `next` moves on, and says whether there is a row. */
export interface RowCursor {
  readonly row: Row;
  keyAt(part: number): SortKey;
  next(): boolean;
}

/** A merge holds one block of each run, so these two bound its memory. */
const BLOCK_ROWS = 512;
const MAX_MERGED_RUNS = 128;
const BLOCK_BYTES = 1 << 22;

interface Block {
  readonly rows: PackedRows;
  readonly keys: SortKey[];
}

/** Sorted runs of rows in a temporary file, which come back as one sorted sequence. */
export class SortedRuns {
  private readonly file = new SpillFile();
  private readonly packer = new RowPacker();
  private readonly v8 = require("node:v8") as typeof V8;
  private runs: Extent[][] = [];

  constructor(private readonly orders: readonly KeyOrder[]) {}

  add(cursor: RowCursor): void {
    this.runs.push(this.write(cursor));
  }

  /** Of rows with equal keys, those of earlier runs come first. */
  merged(): RowCursor {
    while (this.runs.length > MAX_MERGED_RUNS) {
      const { runs } = this;
      this.runs = [];
      while (runs.length > 0) this.add(this.merge(runs.splice(0, MAX_MERGED_RUNS)));
    }
    return this.merge(this.runs);
  }

  close(): void {
    this.file.close();
  }

  private merge(runs: Extent[][]): RowCursor {
    const load = (extent: Extent): [Row[], SortKey[]] => {
      const { rows, keys } = this.v8.deserialize(this.file.read(extent)) as Block;
      return [this.packer.unpack(rows), keys];
    };
    return new Merge(
      runs.map((run) => new RunCursor(run.values(), load, this.orders.length)),
      this.orders,
    );
  }

  private write(cursor: RowCursor): Extent[] {
    const run: Extent[] = [];
    const meter = new RowMeter();
    for (let hasRow = cursor.next(); hasRow;) {
      const rows: Row[] = [];
      const keys: SortKey[] = [];
      for (
        let bytes = 0;
        hasRow && rows.length < BLOCK_ROWS && bytes < BLOCK_BYTES;
        hasRow = cursor.next()
      ) {
        rows.push(cursor.row);
        bytes += meter.sizeOf(cursor.row);
        for (let part = 0; part < this.orders.length; part++) keys.push(cursor.keyAt(part));
      }
      const block: Block = { rows: this.packer.pack(rows), keys };
      run.push(this.file.append(this.v8.serialize(block)));
    }
    return run;
  }
}

class RunCursor implements RowCursor {
  private rows: Row[] = [];
  private keys: SortKey[] = [];
  private index = -1;

  constructor(
    private readonly extents: Iterator<Extent>,
    private readonly load: (extent: Extent) => [Row[], SortKey[]],
    private readonly parts: number,
  ) {}

  get row(): Row {
    return this.rows[this.index];
  }

  keyAt(part: number): SortKey {
    return this.keys[this.index * this.parts + part];
  }

  next(): boolean {
    if (++this.index < this.rows.length) return true;
    const extent = this.extents.next();
    if (extent.done) return false;
    [this.rows, this.keys] = this.load(extent.value);
    this.index = 0;
    return true;
  }
}

/** Merges cursors through a binary heap of their indexes. */
class Merge implements RowCursor {
  private heap: number[] | undefined;

  constructor(
    private readonly cursors: readonly RunCursor[],
    private readonly orders: readonly KeyOrder[],
  ) {}

  get row(): Row {
    return this.cursors[this.heap?.[0] ?? 0].row;
  }

  keyAt(part: number): SortKey {
    return this.cursors[this.heap?.[0] ?? 0].keyAt(part);
  }

  next(): boolean {
    const { heap, cursors } = this;
    if (!heap) {
      // A sorted array is a heap.
      this.heap = [...cursors.keys()]
        .filter((index) => cursors[index].next())
        .sort((a, b) => this.compare(a, b));
      return this.heap.length > 0;
    }
    if (!cursors[heap[0]].next()) {
      heap[0] = heap[heap.length - 1];
      heap.pop();
    }
    this.sinkTop(heap);
    return heap.length > 0;
  }

  private sinkTop(heap: number[]): void {
    for (let parent = 0, child = 1; child < heap.length; parent = child, child = 2 * child + 1) {
      if (child + 1 < heap.length && this.compare(heap[child + 1], heap[child]) < 0) child++;
      const sinking = heap[parent];
      if (this.compare(sinking, heap[child]) < 0) return;
      heap[parent] = heap[child];
      heap[child] = sinking;
    }
  }

  private compare(a: number, b: number): number {
    const { cursors, orders } = this;
    for (let part = 0; part < orders.length; part++) {
      const order = orders[part](cursors[a].keyAt(part), cursors[b].keyAt(part));
      if (order !== 0) return order;
    }
    return a - b;
  }
}
