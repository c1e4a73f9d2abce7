import { ColumnSet, doubleColumn } from "../groups/columns.js";
import { KeyList } from "../groups/key-list.js";
import type { Extent } from "../io/spill-file.js";
import type { BlockFile } from "./block-file.js";
import type { GroupStates } from "./group-states.js";

const PARTITION_BITS = 5;

/** Keys with their states. A key may be there several times. */
class GroupBlock<States extends GroupStates> extends ColumnSet {
  readonly keys = this.own(new KeyList());
  /** For each key, a number that is lower the earlier it came in the input. */
  readonly arrivals = this.own(doubleColumn());

  constructor(readonly states: States) {
    super();
    this.own(states);
  }

  /** Adds a key of a list, and gives its index here. */
  add(keys: KeyList, index: number, arrival: number): number {
    const added = this.keys.size;
    this.keys.copyKey(keys, index);
    this.arrivals.reserve(added + 1)[added] = arrival;
    return added;
  }
}

/**
 * Takes the keys for which a table had no room. They go to disk unmerged, in partitions by their hash,
 * so that all that came for one key is in one partition, in the order in which it came.
 */
export class Overflow<States extends GroupStates> {
  /** What has not been written yet. */
  readonly pending: GroupBlock<States>;
  private readonly extents = Array.from({ length: 1 << PARTITION_BITS }, (): Extent[] => []);
  /** A partition may overflow in turn. A new seed then spreads its keys over other partitions. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);

  constructor(
    private readonly createStates: () => States,
    private readonly file: BlockFile,
  ) {
    this.pending = new GroupBlock(createStates());
  }

  flush(): void {
    const { keys, arrivals, states } = this.pending;
    const members = this.extents.map((): number[] => []);
    for (let index = 0; index < keys.size; index++) {
      members[keys.hashOf(index, this.seed) >>> (32 - PARTITION_BITS)].push(index);
    }
    const piece = new GroupBlock(this.createStates());
    members.forEach((indexes, partition) => {
      if (indexes.length === 0) return;
      for (const index of indexes) {
        piece.states.merge(states, index, piece.add(keys, index, arrivals.data[index]));
      }
      this.extents[partition].push(this.file.write(piece));
      piece.clear();
    });
    this.pending.clear();
  }

  /** For each partition, its blocks. */
  partitions(): Iterable<GroupBlock<States>>[] {
    this.flush();
    return this.extents.filter(({ length }) => length > 0).map((extents) => this.read(extents));
  }

  private *read(extents: readonly Extent[]): Generator<GroupBlock<States>> {
    for (const extent of extents) yield this.file.read(extent, new GroupBlock(this.createStates()));
  }
}
