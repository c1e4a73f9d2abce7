import { UNPACKED_BYTES, UNPACKED_ROWS } from "../records/packed-rows.js";
import { bytesIn } from "../records/packing/format.js";
import { PackedInput, unpackRanges } from "../records/packing/unpacker.js";
import type { Row } from "../records/row.js";
import { guardHeap } from "../values/heap-guard.js";
import { compareKeys, type Run } from "./run.js";

/** A sorted sequence of rows in pieces, such as the blocks of a run on disk. None is empty. */
export type RunSource = Iterable<Run>;

/** Is told the key of each row, in the order in which the rows come out. */
export type KeyListener = (words: Uint32Array, start: number, end: number) => void;

/**
 * The first six words of each cursor's key stand in one array as four doubles of 48 bits. They settle
 * most comparisons by arithmetic, which spares the processor branches that it cannot predict.
 */
const HEAD_WORDS = 6;
const HEAD_SIZE = 4;
const HALF_WORD = 2 ** 16;
const WORD = 2 ** 32;

/** A difference of 1 in one double outweighs any in those after it. */
const WEIGHT = 2 ** 50;

interface Range {
  readonly input: PackedInput;
  readonly start: number;
  end: number;
  /** Where its next row stands among the unpacked rows of the batch. */
  next: number;
}

/** A place in one source. */
class Cursor {
  isDone = false;
  index = 0;
  /** The rows that the current batch takes from this block. */
  range: Range | undefined = undefined;
  run: Run;
  input: PackedInput;

  constructor(
    first: Run,
    private readonly rest: Iterator<Run>,
  ) {
    this.run = first;
    this.input = new PackedInput(first.rows, first.offset);
  }

  nextBlock(): void {
    const next = this.rest.next();
    this.range = undefined;
    if (next.done) {
      this.isDone = true;
      return;
    }
    this.index = 0;
    this.run = next.value;
    this.input = new PackedInput(this.run.rows, this.run.offset);
  }
}

/**
 * Merges sorted sources through a tree of losers. Of rows with equal keys, those of earlier sources
 * come first. It compares only keys: a batch takes a range of each source, unpacked in one go.
 */
export class Merge {
  private readonly cursors: Cursor[] = [];
  private readonly heads: Float64Array;
  /** The cursor that lost at each node. The children of node n are 2n and 2n + 1. */
  private readonly losers: Int32Array;
  private winner: number;

  constructor(
    sources: readonly RunSource[],
    private readonly onKey?: KeyListener,
  ) {
    for (const source of sources) {
      const blocks = source[Symbol.iterator]();
      const first = blocks.next();
      if (!first.done) this.cursors.push(new Cursor(first.value, blocks));
    }
    const { length } = this.cursors;
    this.heads = new Float64Array(HEAD_SIZE * length);
    this.losers = new Int32Array(length);
    for (let source = 0; source < length; source++) this.loadHead(source);
    this.winner = length > 0 ? this.play(1) : -1;
  }

  *batches(): Generator<Row[]> {
    while (this.winner >= 0 && !this.cursors[this.winner].isDone) yield this.nextBatch();
  }

  private nextBatch(): Row[] {
    const { cursors, onKey } = this;
    const ranges: Range[] = [];
    const used: Cursor[] = [];
    const picks: Range[] = [];
    for (let bytes = 0; picks.length < UNPACKED_ROWS && bytes < UNPACKED_BYTES;) {
      const cursor = cursors[this.winner];
      if (cursor.isDone) break;
      const { index, run } = cursor;
      if (!cursor.range) {
        cursor.range = { input: cursor.input, start: index, end: index, next: 0 };
        ranges.push(cursor.range);
        used.push(cursor);
      }
      picks.push(cursor.range);
      cursor.index = cursor.range.end = index + 1;
      bytes += bytesIn(run.rows, index, index + 1);
      onKey?.(run.keys, run.keyOffsets[index], run.keyOffsets[index + 1]);
      if (cursor.index === run.rows.count) cursor.nextBlock();
      if (!this.loadHead(this.winner)) this.replay();
    }
    for (const cursor of used) cursor.range = undefined;
    guardHeap(picks.length);
    return inPickedOrder(ranges, picks);
  }

  /**
   * Loads the start of a cursor's key into `heads`. It returns true if the key is the same as the
   * cursor's last one, so that the cursor is still the winner.
   */
  private loadHead(source: number): boolean {
    const { heads } = this;
    const { run, index, isDone } = this.cursors[source];
    const head = HEAD_SIZE * source;
    if (isDone) {
      heads[head] = WEIGHT;
      return false;
    }
    const { keys, keyOffsets } = run;
    const start = keyOffsets[index];
    const end = keyOffsets[index + 1];
    let isSame = end - start <= HEAD_WORDS;
    for (let to = head, at = start; to < head + HEAD_SIZE; to += 2, at += 3) {
      const middle = at + 1 < end ? keys[at + 1] : 0;
      const high = (at < end ? keys[at] : 0) * HALF_WORD + (middle >>> 16);
      const low = (middle & (HALF_WORD - 1)) * WORD + (at + 2 < end ? keys[at + 2] : 0);
      isSame &&= heads[to] === high && heads[to + 1] === low;
      heads[to] = high;
      heads[to + 1] = low;
    }
    return isSame;
  }

  /** Fills the tree from a node down, and gives the winner. The leaves follow the inner nodes. */
  private play(node: number): number {
    const { length } = this.cursors;
    if (node >= length) return node - length;
    const left = this.play(2 * node);
    const right = this.play(2 * node + 1);
    const leftWins = this.compare(left, right) < 0;
    this.losers[node] = leftWins ? right : left;
    return leftWins ? left : right;
  }

  /**
   * Finds the new winner, by comparing the old winner's next row with the losers on its way to the
   * root.
   */
  private replay(): void {
    const { losers } = this;
    let { winner } = this;
    for (let node = (winner + losers.length) >> 1; node > 0; node >>= 1) {
      const loser = losers[node];
      const swap = (loser ^ winner) & -Number(this.compare(loser, winner) < 0);
      losers[node] = loser ^ swap;
      winner ^= swap;
    }
    this.winner = winner;
  }

  private compare(a: number, b: number): number {
    const { heads } = this;
    const left = HEAD_SIZE * a;
    const right = HEAD_SIZE * b;
    const high = (heads[left] - heads[right]) * WEIGHT + (heads[left + 1] - heads[right + 1]);
    const low =
      (heads[left + 2] - heads[right + 2]) * WEIGHT + (heads[left + 3] - heads[right + 3]);
    const difference = high * (WEIGHT * WEIGHT) + low;
    return difference !== 0
      ? difference
      : compareCursors(this.cursors[a], this.cursors[b]) || a - b;
  }
}

function compareCursors(a: Cursor, b: Cursor): number {
  if (a.isDone || b.isDone) return Number(a.isDone) - Number(b.isDone);
  return compareKeys(
    a.run.keys,
    a.run.keyOffsets[a.index],
    a.run.keyOffsets[a.index + 1],
    b.run.keys,
    b.run.keyOffsets[b.index],
    b.run.keyOffsets[b.index + 1],
  );
}

function inPickedOrder(ranges: readonly Range[], picks: readonly Range[]): Row[] {
  const rows = unpackRanges(ranges);
  if (ranges.length === 1) return rows;
  let first = 0;
  for (const range of ranges) {
    range.next = first;
    first += range.end - range.start;
  }
  const ordered = rows.slice();
  for (let at = 0; at < picks.length; at++) ordered[at] = rows[picks[at].next++];
  return ordered;
}
