import { UNPACKED_BYTES, UNPACKED_ROWS } from "../records/packed-rows.js";
import { bytesIn } from "../records/packing/format.js";
import { PackedInput, unpackRanges } from "../records/packing/unpacker.js";
import type { Row } from "../records/row.js";
import { compareKeys, type Run } from "./run.js";

/** A sorted sequence of rows in pieces, such as the blocks of a run on disk. None is empty. */
export type RunSource = Iterable<Run>;

/** Is told the key of each row, in the order in which the rows come out. */
export type KeyListener = (words: Uint32Array, start: number, end: number) => void;

/** The first words of each cursor's key stand in one array, which settles most comparisons. */
const HEAD_WORDS = 4;
const LAST_WORD = 0xffffffff;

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
  /** The rows that the batch at hand takes from this block. */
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
  private readonly heads: Uint32Array;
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
    this.heads = new Uint32Array(HEAD_WORDS * length);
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
    return inPickedOrder(ranges, picks);
  }

  /** Says whether the key is known to be the same as the one before, which therefore wins again. */
  private loadHead(source: number): boolean {
    const { heads } = this;
    const { run, index, isDone } = this.cursors[source];
    const head = HEAD_WORDS * source;
    if (isDone) {
      heads.fill(LAST_WORD, head, head + HEAD_WORDS);
      return false;
    }
    const { keys, keyOffsets } = run;
    const start = keyOffsets[index];
    const length = keyOffsets[index + 1] - start;
    let changes = 0;
    for (let at = 0; at < HEAD_WORDS; at++) {
      const word = at < length ? keys[start + at] : 0;
      changes |= heads[head + at] ^ word;
      heads[head + at] = word;
    }
    return changes === 0 && length <= HEAD_WORDS;
  }

  /** Fills the tree from a node down, and gives the winner. The leaves follow the inner nodes. */
  private play(node: number): number {
    const { length } = this.cursors;
    if (node >= length) return node - length;
    const left = this.play(2 * node);
    const right = this.play(2 * node + 1);
    const leftWins = this.isBefore(left, right);
    this.losers[node] = leftWins ? right : left;
    return leftWins ? left : right;
  }

  /** Lets the winner's next row meet the losers on its way to the root. */
  private replay(): void {
    const { losers } = this;
    let { winner } = this;
    for (let node = (winner + losers.length) >> 1; node > 0; node >>= 1) {
      const loser = losers[node];
      if (this.isBefore(loser, winner)) {
        losers[node] = winner;
        winner = loser;
      }
    }
    this.winner = winner;
  }

  private isBefore(a: number, b: number): boolean {
    const { heads } = this;
    for (let at = 0; at < HEAD_WORDS; at++) {
      const left = heads[HEAD_WORDS * a + at];
      const right = heads[HEAD_WORDS * b + at];
      if (left !== right) return left < right;
    }
    return (compareCursors(this.cursors[a], this.cursors[b]) || a - b) < 0;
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
