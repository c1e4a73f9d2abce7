import { portable } from "../records/packed-rows.js";
import type { Row } from "../records/row.js";
import type { Settings } from "../stream/settings.js";
import type { PartOffset } from "../stream/splitting.js";
import { memoryLimitOf } from "./memory-limit.js";
import { type KeyListener, Merge, type RunSource } from "./merge.js";
import { RunFile } from "./run-file.js";
import { type Run, RunBuilder } from "./run.js";
import type { SortKeys } from "./sort-keys.js";

export { memoryLimitOf } from "./memory-limit.js";

/** The direction in which a number of a key sorts. */
export type NumberOrder = 1 | -1;
export const ascendingNumbers: NumberOrder = 1;

/** Finished runs may fill this share of the limit. The rest is for making and merging them. */
const RUNS_SHARE = 1 / 2;
const BUILDER_SHARE = 1 / 8;
const BLOCKS_SHARE = 1 / 4;

/** A longer run would outgrow the processor's caches while it is sorted. */
const MAX_RUN_SIZE = 1 << 23;

/** A merge holds one block of each run on disk. */
const MAX_MERGED_RUNS = 256;
const MIN_BLOCK_SIZE = 1 << 14;
const MAX_BLOCK_SIZE = 1 << 18;

/** The bytes in finished runs, which the stores of one stage count together. */
const memoryUsed = new WeakMap<Settings, number>();

/**
 * Holds the rows of a verb that needs them all. They are packed as they come, so none keeps its
 * chunk of input alive, and past `memoryLimit` they go to disk. They come back once, sorted by their
 * keys. Equal keys stay as they came, or with `isLastFirst` in the opposite order.
 */
export class RowStore {
  size = 0;
  /** The bytes in the runs that have been finished, wherever they are. */
  private finishedSize = 0;
  private builder = new RunBuilder();
  private sources: RunSource[] = [];
  private bytes = 0;
  private file: RunFile | undefined = undefined;
  private readonly isLastFirst: boolean;
  private readonly limit: number;
  private readonly runSize: number;

  /** `orders` has an entry for each of the numbers that `add` will be given. */
  constructor(
    private readonly settings: Settings,
    private readonly orders: readonly NumberOrder[] = [],
    { isLastFirst = false } = {},
  ) {
    this.isLastFirst = isLastFirst;
    this.limit = memoryLimitOf(settings);
    this.runSize = Math.min(this.limit * BUILDER_SHARE, MAX_RUN_SIZE);
  }

  /** About how many bytes all the rows so far take when they are packed. */
  get packedSize(): number {
    return this.finishedSize + this.builder.size;
  }

  /** To sort by more than numbers, add the parts of the key here before adding the row. */
  get key(): SortKeys {
    return this.builder.keys;
  }

  /** Keeps the row as it is now. */
  add(row: Row, numbers?: readonly number[]): void {
    const { builder, orders } = this;
    for (let part = 0; numbers && part < numbers.length; part++) {
      builder.keys.addNumber(orders[part] * numbers[part]);
    }
    builder.add(row);
    this.size++;
    if (builder.size >= this.runSize) this.finishRun();
  }

  /** In a worker, which has no memory limit: gives the rows so far, and forgets them. */
  takeRuns(): Run[] {
    this.finishRun();
    const runs = this.sources.flatMap((source) => [...source]);
    for (const run of runs) portable(run.rows);
    this.forget();
    return runs;
  }

  /** Has the effect of `add` for the rows of a run that a store with the same keys has made. */
  addRun(run: Run, offset: PartOffset): void {
    this.finishRun();
    this.size += run.rows.count;
    this.keep({ ...run, offset });
  }

  *drain(): Generator<Row, void, undefined> {
    for (const rows of this.drainBatches()) yield* rows;
  }

  *drainBatches(onKey?: KeyListener): Generator<Row[]> {
    // The last run stays in memory whatever its size, since it is there already.
    if (!this.builder.isEmpty) this.sources.push([this.builder.take(this.isLastFirst)]);
    if (this.isLastFirst) this.sources.reverse();
    while (this.file && this.sources.length > MAX_MERGED_RUNS) this.mergeInGroups(this.file);
    this.builder = new RunBuilder();
    yield* new Merge(this.sources, onKey).batches();
    this.close();
  }

  /** Frees the memory and any temporary file. A verb calls it from its own `close`. */
  close(): void {
    this.forget();
    this.builder = new RunBuilder();
    this.file?.close();
    this.file = undefined;
  }

  private finishRun(): void {
    if (!this.builder.isEmpty) this.keep(this.builder.take(this.isLastFirst));
  }

  private keep(run: Run): void {
    this.finishedSize += run.size;
    const used = (memoryUsed.get(this.settings) ?? 0) + run.size;
    if (used <= this.limit * RUNS_SHARE) {
      memoryUsed.set(this.settings, used);
      this.bytes += run.size;
      this.sources.push([run]);
      return;
    }
    const blockSize = (this.limit * BLOCKS_SHARE) / MAX_MERGED_RUNS;
    this.file ??= new RunFile(Math.min(Math.max(blockSize, MIN_BLOCK_SIZE), MAX_BLOCK_SIZE));
    this.sources.push(this.file.write(run));
  }

  /** Merges neighbours into longer runs, when there are too many to merge at once. */
  private mergeInGroups(file: RunFile): void {
    const { sources, builder } = this;
    const copyKey: KeyListener = (words, start, end) => {
      for (let at = start; at < end; at++) builder.keys.addWord(words[at]);
      builder.keys.endKey();
    };
    this.sources = [];
    while (sources.length > 0) {
      const pieces: RunSource[] = [];
      for (const rows of new Merge(sources.splice(0, MAX_MERGED_RUNS), copyKey).batches()) {
        builder.addWithoutKeys(rows);
        pieces.push(file.write(builder.take()));
      }
      this.sources.push(concatenated(pieces));
    }
  }

  private forget(): void {
    memoryUsed.set(this.settings, (memoryUsed.get(this.settings) ?? 0) - this.bytes);
    this.bytes = 0;
    this.sources = [];
  }
}

function* concatenated(pieces: readonly RunSource[]): Generator<Run> {
  for (const piece of pieces) yield* piece;
}
