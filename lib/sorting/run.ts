import { type PackedRows, RowPacker } from "../records/packed-rows.js";
import type { PartOffset } from "../records/packing/format.js";
import { reorderedRows } from "../records/packing/selection.js";
import { PackedInput, type RowRange, unpackRanges } from "../records/packing/unpacker.js";
import type { Row } from "../records/row.js";
import { sortedIndexes } from "./radix-sort.js";
import { SortKeys, WORD_SIZE } from "./sort-keys.js";

/** Rows in the order of their keys. It is plain data, so that a worker can hand it over. */
export interface Run {
  readonly rows: PackedRows;
  /** The keys end to end, as words that compare as numbers. */
  readonly keys: Uint32Array;
  /** Where each key starts in `keys`, and where the last one ends. */
  readonly keyOffsets: Uint32Array;
  /** An estimate of the memory that it takes. */
  readonly size: number;
  /** Where its rows stand in the input, if a worker packed them. */
  readonly offset?: PartOffset | undefined;
}

/** What the objects of a run take, apart from their contents. */
const RUN_OVERHEAD = 2048;

/** Gathers rows with their keys, and sorts them. Its memory serves one run after another. */
export class RunBuilder {
  /** The parts of a row's key go here, before the row is added. */
  readonly keys = new SortKeys();
  private readonly packer = new RowPacker();

  get isEmpty(): boolean {
    return this.packer.count === 0;
  }

  get size(): number {
    return RUN_OVERHEAD + this.packer.size + this.keys.size + WORD_SIZE * this.keys.count;
  }

  add(row: Row): void {
    this.keys.endKey();
    this.packer.add(row);
  }

  /** For rows whose whole keys are in `keys` already. */
  addWithoutKeys(rows: readonly Row[]): void {
    for (const row of rows) this.packer.add(row);
  }

  take(isLastFirst = false): Run {
    const run = sortedRun(this.packer.view(), this.keys, this.size, isLastFirst);
    this.packer.clear();
    this.keys.clear();
    return run;
  }
}

/** The rows are copied into their order, so that a merge reads each run from start to end. */
function sortedRun(rows: PackedRows, keys: SortKeys, size: number, isLastFirst = false): Run {
  const order = sortedIndexes(keys, isLastFirst);
  const { offsets } = keys;
  const { view } = keys.data;
  const words = new Uint32Array(keys.size / WORD_SIZE);
  const keyOffsets = new Uint32Array(order.length + 1);
  for (let at = 0, filled = 0; at < order.length; at++) {
    const end = offsets[order[at] + 1];
    for (let offset = offsets[order[at]]; offset < end; offset += WORD_SIZE) {
      words[filled++] = view.getInt32(offset);
    }
    keyOffsets[at + 1] = filled;
  }
  return { rows: reorderedRows(rows, order), keys: words, keyOffsets, size };
}

/** Negative if the key from `start` to `end` comes before the other, and 0 if they are equal. */
export function compareKeys(
  keys: Uint32Array,
  start: number,
  end: number,
  otherKeys: Uint32Array,
  otherStart: number,
  otherEnd: number,
): number {
  const shared = Math.min(end - start, otherEnd - otherStart);
  for (let at = 0; at < shared; at++) {
    const word = keys[start + at];
    const otherWord = otherKeys[otherStart + at];
    if (word !== otherWord) return word < otherWord ? -1 : 1;
  }
  return end - start - (otherEnd - otherStart);
}

function repeatsKey({ keys, keyOffsets }: Run, index: number): boolean {
  const start = keyOffsets[index];
  return compareKeys(keys, keyOffsets[index - 1], start, keys, start, keyOffsets[index + 1]) === 0;
}

/** How many rows are unpacked at once to ask for their numbers. */
const ASKED_AT_ONCE = 1024;

/**
 * Sorts a run by new keys. Rows that had the same key get the same number: the one that `numberOf`
 * returns for the first of them.
 */
export function renumbered(run: Run, numberOf: (first: Row) => number): Run {
  const { rows } = run;
  const starts: number[] = [];
  for (let index = 0; index < rows.count; index++) {
    if (index === 0 || !repeatsKey(run, index)) starts.push(index);
  }
  const input = new PackedInput(rows, run.offset);
  const keys = new SortKeys();
  for (let asked = 0; asked < starts.length; asked += ASKED_AT_ONCE) {
    const ranges = starts
      .slice(asked, asked + ASKED_AT_ONCE)
      .map((start): RowRange => ({ input, start, end: start + 1 }));
    unpackRanges(ranges).forEach((first, at) => {
      const number = numberOf(first);
      const end = starts.at(asked + at + 1) ?? rows.count;
      while (keys.count < end) {
        keys.addNumber(number);
        keys.endKey();
      }
    });
  }
  return { ...sortedRun(rows, keys, run.size), offset: run.offset };
}
