// Verbs that treat each group by itself, and pass records on, such as `head -g` and `step -g`.
import { setImmediate as nextTurn } from "node:timers/promises";
import { Grouping } from "../groups/grouping.js";
import { NONE } from "../groups/key-table.js";
import type { KeyRules } from "../groups/row-keys.js";
import type { Row } from "../records/row.js";
import { KeyBuckets } from "../sorting/key-buckets.js";
import { ascendingNumbers, RowStore } from "../sorting/row-store.js";
import type { Work } from "../stream/step.js";
import type { VerbContext, VerbLogic } from "../stream/verb-definition.js";
import { fitsInMemory } from "./memory.js";

/** Memory is measured after this many rows. */
const CHECK_INTERVAL = 256;

/** The share of their usual memory that groups get at the end, when the backlog needs memory too. */
const SHARE_AT_END = 1 / 4;

/** What a verb does with the rows of some groups. These are numbered from 0, as they turn up. */
export interface GroupLogic {
  /** An estimate of the bytes that it keeps for its groups. */
  memorySize(): number;
  /** `group` is `NONE` if the row lacks a field. `serial` is its place among the verb's rows. */
  row(row: Row, group: number, serial: number): void;
  pause?(): void;
  /** The rows that come at the end, each with the serial number that they are sorted by. */
  end?(): Iterable<readonly [number, Row]>;
  /** Releases files, if the verb ends before `end` has run through. */
  close?(): void;
}

export interface GroupVerb extends KeyRules {
  /**
   * Is called once for the groups that fit in memory, and again for each round of those that waited
   * on disk.
   */
  create(emit: (row: Row) => void, grouping: Grouping): GroupLogic;
  /**
   * Sees a row that is deferred to the end, so that warnings about it can come now, with its line.
   */
  check?(row: Row): void;
}

export function byGroup(context: VerbContext, verb: GroupVerb): VerbLogic {
  return new ByGroup(context, verb);
}

/** The groups that are in memory together, with their logic. */
interface Round {
  readonly grouping: Grouping;
  readonly logic: GroupLogic;
}

/** Where rows wait once the groups have outgrown the memory limit. */
interface Backlog {
  /** The rows of the groups that found no room. */
  readonly inputs: KeyBuckets;
  /** All output from then on, by the serial number of the row that caused it. */
  readonly outputs: RowStore;
}

/**
 * Runs a verb's logic over the groups that fit in memory, as their rows come. The rows of other groups
 * wait on disk, and run at the end, group by group. Their output is sorted back into input order.
 */
class ByGroup implements VerbLogic {
  private round: Round;
  private backlog: Backlog | undefined = undefined;
  private rowCount = 0;
  /** The serial number of the current row. */
  private serial = 0;

  constructor(
    private readonly context: VerbContext,
    private readonly verb: GroupVerb,
  ) {
    this.round = this.newRound();
  }

  get holdsUntilEnd(): boolean {
    return this.backlog !== undefined || this.round.logic.end !== undefined;
  }

  row(row: Row): void {
    const { grouping, logic } = this.round;
    const serial = (this.serial = this.rowCount++);
    const group = grouping.groupOf(row);
    const positions = group === NONE ? grouping.keys.positionsIn(row) : undefined;
    if (positions) this.defer(row, positions);
    else logic.row(row, group, serial);
    if (this.rowCount % CHECK_INTERVAL === 0) grouping.table.isFull ||= !this.hasRoom();
  }

  pause(): void {
    this.round.logic.pause?.();
  }

  *end(): Work<Row> {
    const { backlog } = this;
    if (!backlog) {
      for (const [, row] of this.round.logic.end?.() ?? []) yield row;
      return;
    }
    this.endRound(backlog);
    let isFull = false;
    let count = 0;
    for (const { row, serial, isFirst } of backlog.inputs.drain()) {
      if (isFull && isFirst) {
        this.endRound(backlog);
        isFull = false;
        yield nextTurn();
      }
      const { grouping, logic } = this.round;
      this.serial = serial;
      logic.row(row, grouping.groupOf(row), serial);
      if (++count % CHECK_INTERVAL > 0) continue;
      logic.pause?.();
      isFull = !this.hasRoom(SHARE_AT_END);
    }
    this.endRound(backlog);
    yield* backlog.outputs.drain();
  }

  close(): void {
    this.round.logic.close?.();
    this.backlog?.inputs.close();
    this.backlog?.outputs.close();
  }

  private newRound(): Round {
    const grouping = new Grouping(this.verb);
    const emit = (row: Row): void => {
      if (this.backlog) this.backlog.outputs.add(row, [this.serial]);
      else this.context.emit(row);
    };
    return { grouping, logic: this.verb.create(emit, grouping) };
  }

  private endRound({ outputs }: Backlog): void {
    for (const [serial, row] of this.round.logic.end?.() ?? []) {
      outputs.add(row, [this.rowCount + serial]);
    }
    this.round = this.newRound();
  }

  private hasRoom(share = 1): boolean {
    const { grouping, logic } = this.round;
    const size = grouping.table.memorySize + logic.memorySize();
    return fitsInMemory(size / share, this.context.settings);
  }

  private defer(row: Row, positions: readonly number[]): void {
    const { settings } = this.context;
    this.backlog ??= {
      inputs: new KeyBuckets(settings),
      outputs: new RowStore(settings, [ascendingNumbers]),
    };
    this.verb.check?.(row);
    this.backlog.inputs.add(row, positions, this.serial);
  }
}
