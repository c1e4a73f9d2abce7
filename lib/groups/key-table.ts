import { KeyList } from "./key-list.js";

/** The number of a key that is not in the table. */
export const NONE = -1;

const FIRST_SLOTS = 8;

/** Clearing a table of up to this many slots keeps them, since it is likely to be refilled. */
const KEPT_SLOTS = 256;

/** With more keys than this the table outgrows the processor's nearer caches. */
const CACHED_KEYS = 4096;

/** How many keys are fetched into the cache together. */
const RUN_LENGTH = 256;

/**
 * Numbers distinct keys from 0, in first-seen order. It is a hash table with open addressing, all in
 * typed arrays, so that the garbage collector has nothing to visit however many keys there are.
 */
export class KeyTable {
  /** The keys, by their numbers. */
  readonly keys = new KeyList();
  size = 0;
  /** While this is set, a key that is not in the table is not added, and gets `NONE`. */
  isFull = false;
  /** Two numbers a slot: the hash of a key, and its number plus one. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  private hashes: Int32Array | undefined = undefined;
  /** It makes input with many equal hashes hard to craft, and has no effect on the numbers. */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);

  get memorySize(): number {
    return this.keys.memorySize + this.slots.byteLength;
  }

  /** The number of a key of a list. A new key is added. */
  add(list: KeyList, index: number): number {
    return this.addHashed(list, index, list.hashOf(index, this.seed));
  }

  find(list: KeyList, index: number): number {
    return this.slots[this.slotOf(list, index, list.hashOf(index, this.seed)) + 1] - 1;
  }

  /** Like `add` for each key of a list, and several times as fast when the table is large. */
  addAll(list: KeyList, numbers: Int32Array): void {
    const hashes = (this.hashes ??= new Int32Array(RUN_LENGTH + 1));
    const { seed } = this;
    for (let first = 0; first < list.size; first += RUN_LENGTH) {
      const count = Math.min(list.size - first, RUN_LENGTH);
      for (let at = 0; at < count; at++) hashes[at] = list.hashOf(first + at, seed);
      // Storing the result keeps the compiler from dropping reads that seem to have no use.
      if (this.size > CACHED_KEYS) hashes[RUN_LENGTH] = this.prefetch(hashes, count);
      for (let at = 0; at < count; at++) {
        numbers[first + at] = this.addHashed(list, first + at, hashes[at]);
      }
    }
  }

  clear(): void {
    if (this.slots.length > 2 * KEPT_SLOTS) this.slots = new Int32Array(2 * FIRST_SLOTS);
    else this.slots.fill(0);
    this.keys.clear();
    this.size = 0;
    this.isFull = false;
  }

  /**
   * Reads the memory that looking up these hashes will need. These loops have no branches, so the
   * processor waits for many reads at once, where the look-ups would wait for each in turn.
   */
  private prefetch(hashes: Int32Array, count: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const starts = this.keys.starts.data;
    const words = this.keys.words.data;
    let sum = 0;
    for (let at = 0; at < count; at++) sum ^= slots[(hashes[at] << 1) & mask];
    for (let at = 0; at < count; at++) {
      const end = starts[slots[((hashes[at] << 1) & mask) + 1]];
      sum ^= words[Math.max(end - 1, 0)];
    }
    return sum;
  }

  private addHashed(list: KeyList, index: number, hash: number): number {
    const slot = this.slotOf(list, index, hash);
    const known = this.slots[slot + 1] - 1;
    return known !== NONE || this.isFull ? known : this.insert(list, index, hash, slot);
  }

  /** The slot that has a key, or else the free one where it belongs. */
  private slotOf(list: KeyList, index: number, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) {
      if (slots[slot] === hash && list.equals(index, keys, slots[slot + 1] - 1)) break;
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private insert(list: KeyList, index: number, hash: number, slot: number): number {
    this.keys.copyKey(list, index);
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (4 * this.size > this.slots.length) this.slots = doubled(this.slots);
    return this.size - 1;
  }
}

function doubled(slots: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * slots.length);
  const mask = larger.length - 1;
  for (let from = 0; from < slots.length; from += 2) {
    if (slots[from + 1] === 0) continue;
    let to = (slots[from] << 1) & mask;
    while (larger[to + 1] !== 0) to = (to + 2) & mask;
    larger[to] = slots[from];
    larger[to + 1] = slots[from + 1];
  }
  return larger;
}
