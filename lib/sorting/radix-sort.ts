import { type SortKeys, WORD_SIZE } from "./sort-keys.js";

/** Up to this many keys, counting digits costs more than comparing. */
const FEW = 48;

const MAX_DIGIT_BITS = 11;

/**
 * The indexes of the keys in ascending order. Equal keys stay as they came, or with `isLastFirst`
 * in the opposite order. It sorts by the first word, then each group of equals by the next word.
 */
export function sortedIndexes(keys: SortKeys, isLastFirst = false): Uint32Array {
  const indexes = new Uint32Array(keys.count);
  for (let at = 0; at < indexes.length; at++) indexes[at] = at;
  if (isLastFirst) indexes.reverse();
  if (keys.size > 0) new RadixSorter(keys, indexes).sort();
  return indexes;
}

class RadixSorter {
  /** For each of `indexes`, the word of its key that is being sorted by. */
  private readonly words: Uint32Array;
  private readonly spareWords: Uint32Array;
  private readonly spareIndexes: Uint32Array;
  private readonly starts = new Uint32Array(1 << MAX_DIGIT_BITS);
  /** Three numbers for each range that is still to sort: start, end, and bytes known to be equal. */
  private readonly pending: number[] = [];
  private hasLongerKeys = false;

  constructor(
    private readonly keys: SortKeys,
    private readonly indexes: Uint32Array,
  ) {
    this.words = new Uint32Array(keys.count);
    this.spareWords = new Uint32Array(keys.count);
    this.spareIndexes = new Uint32Array(keys.count);
  }

  sort(): void {
    const { pending } = this;
    pending.push(0, this.keys.count, 0);
    while (pending.length > 0) {
      const depth = pending.pop() ?? 0;
      const end = pending.pop() ?? 0;
      const start = pending.pop() ?? 0;
      const differingBits = this.loadWords(start, end, depth);
      if (end - start <= FEW) this.sortByInsertion(start, end);
      else if (differingBits !== 0) this.sortByBits(start, end, differingBits);
      if (this.hasLongerKeys) this.findEquals(start, end, depth + WORD_SIZE);
    }
  }

  /** Gives the bits in which the words are not all the same. */
  private loadWords(start: number, end: number, depth: number): number {
    const { indexes, words } = this;
    const { offsets } = this.keys;
    const { view } = this.keys.data;
    let someSet = 0;
    let allSet = -1;
    let hasLongerKeys = false;
    for (let at = start; at < end; at++) {
      const offset = offsets[indexes[at]] + depth;
      const left = offsets[indexes[at] + 1] - offset;
      const word = left > 0 ? view.getInt32(offset) : 0;
      words[at] = word;
      someSet |= word;
      allSet &= word;
      if (left > WORD_SIZE) hasLongerKeys = true;
    }
    this.hasLongerKeys = hasLongerKeys;
    return someSet ^ allSet;
  }

  private sortByInsertion(start: number, end: number): void {
    const { indexes, words } = this;
    for (let next = start + 1; next < end; next++) {
      const word = words[next];
      const index = indexes[next];
      let at = next;
      for (; at > start && words[at - 1] > word; at--) {
        words[at] = words[at - 1];
        indexes[at] = indexes[at - 1];
      }
      words[at] = word;
      indexes[at] = index;
    }
  }

  /** Sorts by digits from the least important on. A short range has short digits. */
  private sortByBits(start: number, end: number, differingBits: number): void {
    const lowest = 31 - Math.clz32(differingBits & -differingBits);
    const bits = 32 - Math.clz32(differingBits) - lowest;
    const passes = Math.ceil(bits / Math.min(32 - Math.clz32(end - start), MAX_DIGIT_BITS));
    const digitBits = Math.ceil(bits / passes);
    for (let shift = lowest; shift < lowest + bits; shift += digitBits) {
      this.sortByDigit(start, end, shift, (1 << digitBits) - 1);
    }
  }

  private sortByDigit(start: number, end: number, shift: number, mask: number): void {
    const { indexes, words, spareIndexes, spareWords, starts } = this;
    starts.fill(0, 0, mask + 1);
    for (let at = start; at < end; at++) starts[(words[at] >>> shift) & mask]++;
    for (let digit = 0, next = start; digit <= mask; digit++) {
      const count = starts[digit];
      starts[digit] = next;
      next += count;
    }
    for (let at = start; at < end; at++) {
      const to = starts[(words[at] >>> shift) & mask]++;
      spareWords[to] = words[at];
      spareIndexes[to] = indexes[at];
    }
    words.set(spareWords.subarray(start, end), start);
    indexes.set(spareIndexes.subarray(start, end), start);
  }

  private findEquals(start: number, end: number, depth: number): void {
    const { words, pending } = this;
    for (let first = start, at = start + 1; at <= end; at++) {
      if (at < end && words[at] === words[first]) continue;
      if (at - first > 1) pending.push(first, at, depth);
      first = at;
    }
  }
}
