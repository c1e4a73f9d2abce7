/** One part of what rows are ordered by. It is plain data, so that it can go to disk with its row. */
export type SortKey = number | bigint | string | null;

/** It may order anything in any way, but numbers it must order by their size, up or down. */
export type KeyOrder = (a: SortKey, b: SortKey) => number;

export const ascendingNumbers: KeyOrder = (a, b) => (a as number) - (b as number);

/** The most keys that can be sorted at once, since a `Map` holds no more. */
export const MAX_SORTED = 2 ** 24;

const DIGIT_BITS = 11;
const DIGIT_MASK = (1 << DIGIT_BITS) - 1;

/**
 * The indexes from 0 to `size` in the order of their keys, equal ones as they came. It is a radix
 * sort, least important part first, which is several times as fast as sorting by comparisons.
 */
export function sortedIndexes(
  size: number,
  keys: readonly SortKey[][],
  orders: readonly KeyOrder[],
): Uint32Array {
  const sorter = new RadixSorter(size);
  for (let part = orders.length - 1; part >= 0 && size > 1; part--) {
    const column = keys[part];
    const order = orders[part];
    const isNumeric = column.every((key) => typeof key === "number" && !Number.isNaN(key));
    const words = isNumeric
      ? wordsOf(column as number[], order(0, 1) > 0)
      : [ranksOf(column, order)];
    for (const word of words) sorter.sortBy(word);
  }
  return sorter.indexes;
}

/** The low and the high half of each double's bits, changed so that they sort as the doubles do. */
function wordsOf(numbers: readonly number[], isDescending: boolean): Uint32Array[] {
  const low = new Uint32Array(numbers.length);
  const high = new Uint32Array(numbers.length);
  const bits = new DataView(new ArrayBuffer(8));
  for (let index = 0; index < numbers.length; index++) {
    // Adding zero turns -0, which has other bits, into 0.
    bits.setFloat64(0, (isDescending ? -numbers[index] : numbers[index]) + 0);
    const ifNegative = bits.getInt32(0) >> 31;
    high[index] = bits.getInt32(0) ^ (ifNegative | (1 << 31));
    low[index] = bits.getInt32(4) ^ ifNegative;
  }
  return [low, high];
}

/** Each key's place among the distinct keys, so that only those have to be compared. */
function ranksOf(column: readonly SortKey[], order: KeyOrder): Uint32Array {
  const numberOf = new Map<SortKey, number>();
  const ranks = new Uint32Array(column.length);
  for (let index = 0; index < column.length; index++) {
    let number = numberOf.get(column[index]);
    if (number === undefined) numberOf.set(column[index], (number = numberOf.size));
    ranks[index] = number;
  }

  const distinct = [...numberOf.keys()];
  const sorted = [...numberOf.values()].sort((a, b) => order(distinct[a], distinct[b]));
  const rankOf = new Uint32Array(sorted.length);
  for (let at = 1; at < sorted.length; at++) {
    const isTie = order(distinct[sorted[at - 1]], distinct[sorted[at]]) === 0;
    rankOf[sorted[at]] = isTie ? rankOf[sorted[at - 1]] : at;
  }
  return ranks.map((number) => rankOf[number]);
}

class RadixSorter {
  indexes: Uint32Array;
  private spare: Uint32Array;

  constructor(size: number) {
    this.indexes = new Uint32Array(size).map((_, index) => index);
    this.spare = new Uint32Array(size);
  }

  /** Sorts the indexes stably by the word that each has. */
  sortBy(words: Uint32Array): void {
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) this.sortByDigit(words, shift);
  }

  private sortByDigit(words: Uint32Array, shift: number): void {
    const { indexes, spare } = this;
    const starts = new Uint32Array(DIGIT_MASK + 2);
    for (let at = 0; at < words.length; at++) starts[((words[at] >>> shift) & DIGIT_MASK) + 1]++;
    if (starts.includes(words.length)) return;
    for (let digit = 1; digit < starts.length; digit++) starts[digit] += starts[digit - 1];
    for (let at = 0; at < indexes.length; at++) {
      spare[starts[(words[indexes[at]] >>> shift) & DIGIT_MASK]++] = indexes[at];
    }
    this.indexes = spare;
    this.spare = indexes;
  }
}
