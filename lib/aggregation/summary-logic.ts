import { setImmediate as nextTurn } from "node:timers/promises";
import type { KeptObjects } from "../groups/columns.js";
import { KeyList } from "../groups/key-list.js";
import type { RowKeys } from "../groups/row-keys.js";
import { RowRun } from "../groups/row-run.js";
import type { Row } from "../records/row.js";
import { ascendingNumbers, RowStore } from "../sorting/row-store.js";
import type { PartOffset } from "../stream/splitting.js";
import type { Work } from "../stream/step.js";
import type { VerbContext, VerbLogic } from "../stream/verb-definition.js";
import { type Adder, Aggregation } from "./aggregation.js";
import { BlockFile } from "./block-file.js";
import type { GroupStates } from "./group-states.js";
import { fitsInMemory } from "./memory.js";

/**
 * Rows are added to their groups at least this many at a time, so that the processor can fetch the
 * memory of many groups at once.
 */
const LEAST_BATCH = 256;

/**
 * Reading input pushes a large table out of the processor's caches. With this many rows for each group
 * in a batch, most rows find their group where an earlier one has just brought it.
 */
const ROWS_PER_GROUP = 4;
const MOST_BATCH = 1 << 18;

/** A batch may take this share of the memory for groups, at about this many bytes for each key. */
const BATCH_SHARE = 1 / 8;
const BATCH_KEY_SIZE = 100;

/**
 * Texts and rows that are waiting keep their chunks of input in memory, so they are added after at
 * most this many batches.
 */
const MOST_PAUSES = 16;

interface PartialSummary {
  readonly keys: unknown;
  readonly nameLists: readonly string[];
  readonly states: unknown;
  readonly kept: KeptObjects;
}

/**
 * The logic of a verb that gives one row for each group at the end, in first-seen order. It merges the
 * partial results of threads, and spills to disk, for any kind of states.
 */
export abstract class SummaryLogic<States extends GroupStates> implements VerbLogic {
  /** The keys of the rows that have been read, but not yet added to their groups. */
  protected readonly batch = new KeyList();
  protected readonly aggregation: Aggregation<States>;
  /** The rows that have yet to be read. */
  private readonly run = new RowRun();
  private readonly file: BlockFile;
  private readonly stores: RowStore[] = [];
  private pauses = 0;

  constructor(
    protected readonly keys: RowKeys,
    private readonly createStates: () => States,
    protected readonly context: VerbContext,
  ) {
    this.file = new BlockFile(context.settings);
    this.aggregation = new Aggregation(createStates, context.settings, this.file);
  }

  /** Adds the keys of some rows to `batch`, and notes what `addBatch` needs of the rows. */
  protected abstract read(run: RowRun): void;

  /** Adds what was noted for each key of `batch` to the group at its index, unless that is `NONE`. */
  protected abstract addBatch(states: States, groups: Int32Array): void;

  /**
   * Whether `read` has noted only a few numbers for each key. Such a batch keeps no chunk in
   * memory, and may grow large.
   */
  protected isBatchCompact(): boolean {
    return false;
  }

  /** Forgets what was noted. */
  protected resetBatch(): void {
    this.batch.reset();
  }

  /** Adds the results of a group to a row of its fields. A row without any field is dropped. */
  protected abstract complete(row: Row, states: States, group: number): void;

  row(row: Row): void {
    if (this.run.add(row)) return;
    this.readRun();
    this.run.add(row);
  }

  pause(): void {
    this.readRun();
    if (++this.pauses >= MOST_PAUSES && !this.isBatchCompact()) this.flush();
  }

  takePartial(): PartialSummary {
    this.flush();
    const { table, states } = this.aggregation;
    const kept: KeptObjects = [];
    const nameLists = [...this.keys.nameLists.names];
    const partial = { keys: table.keys.pack(kept), nameLists, states: states.pack(kept), kept };
    this.aggregation.clear();
    return partial;
  }

  mergePartial(partial: PartialSummary, offset: PartOffset): void {
    this.flush();
    const keys = new KeyList();
    keys.load(partial.keys, partial.kept);
    this.keys.adopt(keys, partial.nameLists);
    const states = this.createStates();
    states.load(partial.states, partial.kept);
    states.moveBy?.(offset);
    this.aggregation.merge(keys, states);
  }

  end(): Work<Row> {
    return this.results();
  }

  close(): void {
    this.file.close();
    for (const store of this.stores) store.close();
  }

  protected *results(): Work<Row> {
    this.flush();
    const { aggregation } = this;
    for (let group = 0; group < aggregation.table.size; group++) {
      const row = this.resultOf(aggregation, group);
      if (row.size > 0) yield row;
    }
    if (!aggregation.hasOverflow) return;

    const store = this.newStore();
    for (const partition of aggregation.spilledGroups()) {
      for (let group = 0; group < partition.table.size; group++) {
        const row = this.resultOf(partition, group);
        if (row.size > 0) store.add(row, [partition.arrivals.data[group]]);
      }
      yield nextTurn();
    }
    this.file.close();
    yield* store.drain();
  }

  protected resultOf({ table, states }: Aggregation<States>, group: number): Row {
    const row = this.keys.rowOf(table.keys, group);
    this.complete(row, states, group);
    return row;
  }

  /** A store that sorts rows by one number, and is closed with the verb. */
  protected newStore(): RowStore {
    const store = new RowStore(this.context.settings, [ascendingNumbers]);
    this.stores.push(store);
    return store;
  }

  /** Brings the groups up to date with the rows so far. */
  protected flush(): void {
    this.readRun();
    this.addToGroups();
  }

  private readRun(): void {
    if (this.run.rows.length === 0) return;
    this.read(this.run);
    this.run.clear();
    if (this.isBatchFull()) this.addToGroups();
  }

  private isBatchFull(): boolean {
    const { size, words, cells } = this.batch;
    if (size < LEAST_BATCH) return false;
    if (!this.isBatchCompact() || !cells.isEmpty) return true;
    if (size >= Math.min(ROWS_PER_GROUP * this.aggregation.table.size, MOST_BATCH)) return true;
    const bytes = size * BATCH_KEY_SIZE + words.memorySize;
    return (
      bytes > MOST_BATCH * BATCH_KEY_SIZE ||
      !fitsInMemory(bytes / BATCH_SHARE, this.context.settings)
    );
  }

  private addToGroups(): void {
    this.pauses = 0;
    if (this.batch.size === 0) return;
    this.aggregation.add(this.batch, this.adder);
    this.resetBatch();
  }

  private readonly adder: Adder<States> = (states, groups) => {
    this.addBatch(states, groups);
  };
}
