import { doubleColumn, intColumn } from "../groups/columns.js";
import type { KeyList } from "../groups/key-list.js";
import { KeyTable, NONE } from "../groups/key-table.js";
import type { Settings } from "../stream/settings.js";
import type { BlockFile } from "./block-file.js";
import type { GroupStates } from "./group-states.js";
import { fitsInMemory, groupsLimitOf } from "./memory.js";
import { Overflow } from "./overflow.js";

/**
 * The overflow goes to disk when it fills this share of the limit, within the bounds in bytes
 * below.
 */
const OVERFLOW_SHARE = 1 / 4;
const LEAST_OVERFLOW = 1 << 18;
const MOST_OVERFLOW = 1 << 24;

/** Values are spilled when they have this share of the limit. */
const VALUES_SHARE = 1 / 4;

/**
 * Adds the values of each key in a list to its group, `groups[index]`. Keys whose group is `NONE`
 * are skipped.
 */
export type Adder<States> = (states: States, groups: Int32Array) => void;

/**
 * A table of groups with their states, within the memory limit. Once it is full, the groups in it
 * stay and go on being added to, and what comes for any other key goes to disk. So each group gets
 * its rows in input order and all in one place, and no result depends on the limit.
 */
export class Aggregation<States extends GroupStates> {
  readonly table = new KeyTable();
  readonly states: States;
  /** In a partition: for each group, a number that is lower the earlier it was first seen. */
  readonly arrivals = doubleColumn();
  private readonly groups = intColumn();
  private overflow: Overflow<States> | undefined = undefined;
  private overflowCount = 0;

  constructor(
    private readonly createStates: () => States,
    private readonly settings: Settings,
    private readonly file: BlockFile,
  ) {
    this.states = createStates();
  }

  get hasOverflow(): boolean {
    return this.overflow !== undefined;
  }

  /** `arrivals` are given with keys that come back from disk. */
  add(keys: KeyList, addTo: Adder<States>, arrivals?: Float64Array): void {
    const groups = this.groups.reserve(keys.size);
    this.table.addAll(keys, groups);
    for (let index = 0; arrivals && index < keys.size; index++) {
      const group = groups[index];
      if (group === this.arrivals.length) this.arrivals.reserve(group + 1)[group] = arrivals[index];
    }
    addTo(this.states, groups);
    if (this.table.isFull) this.addOverflow(keys, addTo, arrivals);
    this.keepWithinLimit();
  }

  merge(keys: KeyList, others: States, arrivals?: Float64Array): void {
    const addTo: Adder<States> = (states, groups) => {
      for (let index = 0; index < keys.size; index++) {
        if (groups[index] !== NONE) states.merge(others, index, groups[index]);
      }
    };
    this.add(keys, addTo, arrivals);
  }

  /** Forgets the groups in memory. */
  clear(): void {
    this.table.clear();
    this.states.clear();
    this.arrivals.clear();
  }

  /**
   * Forgets the groups in memory, and gives those on disk, as many at a time as fit. They were all first
   * seen after those in memory, but come in no order among themselves: see their `arrivals`.
   */
  *spilledGroups(): Generator<Aggregation<States>> {
    this.clear();
    for (const blocks of this.overflow?.partitions() ?? []) {
      const partition = new Aggregation(this.createStates, this.settings, this.file);
      for (const { keys, states, arrivals } of blocks) partition.merge(keys, states, arrivals.data);
      yield partition;
      yield* partition.spilledGroups();
    }
  }

  private addOverflow(keys: KeyList, addTo: Adder<States>, arrivals?: Float64Array): void {
    const groups = this.groups.data;
    if (!groups.subarray(0, keys.size).includes(NONE)) return;
    const overflow = (this.overflow ??= new Overflow(this.createStates, this.file));
    const { pending } = overflow;
    for (let index = 0; index < keys.size; index++) {
      if (groups[index] !== NONE) groups[index] = NONE;
      else groups[index] = pending.add(keys, index, arrivals?.[index] ?? this.overflowCount++);
    }
    addTo(pending.states, groups);
    const limit = Math.min(groupsLimitOf(this.settings) * OVERFLOW_SHARE, MOST_OVERFLOW);
    if (pending.memorySize > Math.max(limit, LEAST_OVERFLOW)) overflow.flush();
  }

  private keepWithinLimit(): void {
    const { table, states, settings } = this;
    const size = table.memorySize + states.memorySize + this.arrivals.memorySize;
    if (fitsInMemory(size, settings)) return;
    const limit = groupsLimitOf(settings);
    const valuesSize = states.valuesSize ?? 0;
    const groupsSize = size - valuesSize;
    // Spilling values walks all groups, so it waits until there is much to gain for each.
    if (valuesSize > Math.max(limit * VALUES_SHARE, groupsSize / 2)) {
      states.spillValues?.(this.file);
    }
    if (groupsSize > limit * (1 - VALUES_SHARE)) table.isFull = true;
  }
}
