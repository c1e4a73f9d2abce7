import { KeyList } from "./key-list.js";

/** The number of a key that is not in the table. */
export const NONE = -1;

const FIRST_SLOTS = 16;

/** The share of the slots that may be taken. A small table can afford to have few collisions. */
const MOST_LOAD = 1 / 2;
const SPARSE_LOAD = 1 / 8;
const SPARSE_SLOTS = 1 << 14;

/** Clearing a table of up to this many slots may keep them, since it is likely to be refilled. */
const KEPT_SLOTS = 1 << 20;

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
  /**
   * A free slot is 0. A taken one has the key's number plus one in its low bits, and the high bits
   * of the key's hash above that. With four bytes to a slot, more of them stay in the processor's
   * cache.
   */
  private slots = new Int32Array(FIRST_SLOTS);
  private hashes: Int32Array | undefined = undefined;
  /**
   * A random seed makes it hard to craft input with many equal hashes. It has no effect on the
   * keys' numbers.
   */
  private readonly seed = Math.floor(Math.random() * 2 ** 30);

  get memorySize(): number {
    return this.keys.memorySize + this.slots.byteLength;
  }

  /** The number of a key of a list. A new key is added. */
  add(list: KeyList, index: number): number {
    return this.addHashed(list, index, list.hashOf(index, this.seed));
  }

  find(list: KeyList, index: number): number {
    return this.numberAt(this.slotOf(list, index, list.hashOf(index, this.seed)));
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
    const { length } = this.slots;
    const wasWellUsed = length <= KEPT_SLOTS && length <= 2 * FIRST_SLOTS * (this.size + 1);
    if (wasWellUsed) this.slots.fill(0);
    else this.slots = new Int32Array(FIRST_SLOTS);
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
    for (let at = 0; at < count; at++) sum ^= slots[hashes[at] & mask];
    for (let at = 0; at < count; at++) {
      sum ^= words[starts[Math.max((slots[hashes[at] & mask] & mask) - 1, 0)]];
    }
    return sum;
  }

  private numberAt(slot: number): number {
    return (this.slots[slot] & (this.slots.length - 1)) - 1;
  }

  private addHashed(list: KeyList, index: number, hash: number): number {
    const slot = this.slotOf(list, index, hash);
    const known = this.numberAt(slot);
    return known !== NONE || this.isFull ? known : this.insert(list, index, hash, slot);
  }

  /** The slot that has a key, or else the free one where it belongs. */
  private slotOf(list: KeyList, index: number, hash: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      if (((entry ^ hash) & ~mask) === 0 && list.equals(index, keys, (entry & mask) - 1)) {
        return slot;
      }
    }
  }

  private insert(list: KeyList, index: number, hash: number, slot: number): number {
    const { length } = this.slots;
    this.keys.copyKey(list, index);
    this.slots[slot] = (hash & -length) | ++this.size;
    if (this.size > length * (length < SPARSE_SLOTS ? SPARSE_LOAD : MOST_LOAD)) this.grow();
    return this.size - 1;
  }

  private grow(): void {
    const slots = (this.slots = new Int32Array(2 * this.slots.length));
    const mask = slots.length - 1;
    for (let number = 0; number < this.size; number++) {
      const hash = this.keys.hashOf(number, this.seed);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (number + 1);
    }
  }
}
