// Orson Peters's pattern-defeating quicksort, making the choices that Go's `sort.Slice` makes.
// It is not stable. Use it only where equal items must come out in the order that Miller gives.

const LONGEST_FOR_INSERTION = 12;
const SHORTEST_LONG_RANGE = 50;
/** The comparisons that three medians of three, and their median, take. */
const NINTHER_COMPARISONS = 12;
const MOST_REPAIRS = 5;

type Order<Item> = (a: Item, b: Item) => number;

/** Sorts in place. Up to twelve items, equal ones keep their order. */
export function pdqsort<Item>(items: Item[], order: Order<Item>): Item[] {
  new Sorter(items, order).sort(0, items.length, bitLength(items.length));
  return items;
}

function bitLength(number: number): number {
  return 32 - Math.clz32(number);
}

/** All ranges run from `start` up to, but not including, `end`. */
class Sorter<Item> {
  constructor(
    private readonly items: Item[],
    private readonly order: Order<Item>,
  ) {}

  sort(start: number, end: number, badPivotsLeft: number): void {
    let wasBalanced = true;
    let wasPartitioned = true;
    while (end - start > LONGEST_FOR_INSERTION && badPivotsLeft > 0) {
      if (!wasBalanced) {
        this.scatter(start, end);
        badPivotsLeft--;
      }
      const { pivot, looksSorted } = this.choosePivot(start, end);
      if (wasBalanced && wasPartitioned && looksSorted && this.repair(start, end)) return;

      if (start > 0 && !this.isLess(start - 1, pivot)) {
        // Nothing here is below the pivot, so what equals it is in place once it is in front.
        start = this.partition(start, end, pivot, (at) => !this.isLess(start, at)).middle + 1;
        continue;
      }
      const { middle, swaps } = this.partition(start, end, pivot, (at) => this.isLess(at, start));
      this.swap(start, middle);
      wasPartitioned = swaps === 0;
      wasBalanced = Math.min(middle - start, end - middle) >= (end - start) >> 3;
      if (middle - start < end - middle) {
        this.sort(start, middle, badPivotsLeft);
        start = middle + 1;
      } else {
        this.sort(middle + 1, end, badPivotsLeft);
        end = middle;
      }
    }
    const rest = this.items.slice(start, end).sort(this.order);
    for (const item of rest) this.items[start++] = item;
  }

  /** Moves the pivot to `start`, and what `goesLeft` after it, up to and including `middle`. */
  private partition(
    start: number,
    end: number,
    pivot: number,
    goesLeft: (at: number) => boolean,
  ): { middle: number; swaps: number } {
    this.swap(start, pivot);
    let left = start + 1;
    let right = end - 1;
    for (let swaps = 0; ; swaps++) {
      while (left <= right && goesLeft(left)) left++;
      while (left <= right && !goesLeft(right)) right--;
      if (left > right) return { middle: right, swaps };
      this.swap(left++, right--);
    }
  }

  /** Takes a median of samples, and turns the range round if they all descend. */
  private choosePivot(start: number, end: number): { pivot: number; looksSorted: boolean } {
    let inversions = 0;
    const inOrder = (a: number, b: number): [number, number] => {
      if (!this.isLess(b, a)) return [a, b];
      inversions++;
      return [b, a];
    };
    const median = (a: number, b: number, c: number): number => {
      const [low, high] = inOrder(a, b);
      return inOrder(low, inOrder(high, c)[0])[1];
    };
    const sampleAt = (quarters: number): number => {
      const at = start + ((end - start) >> 2) * quarters;
      return end - start >= SHORTEST_LONG_RANGE ? median(at - 1, at, at + 1) : at;
    };
    const pivot = median(sampleAt(1), sampleAt(2), sampleAt(3));
    if (inversions < NINTHER_COMPARISONS) return { pivot, looksSorted: inversions === 0 };
    for (let left = start, right = end - 1; left < right;) this.swap(left++, right--);
    return { pivot: end - 1 - (pivot - start), looksSorted: true };
  }

  /** Moves a few stray items into place, and tells whether that sorted the range. */
  private repair(start: number, end: number): boolean {
    let stray = start + 1;
    for (let repairs = 0; repairs < MOST_REPAIRS; repairs++) {
      while (stray < end && !this.isLess(stray, stray - 1)) stray++;
      if (stray === end) return true;
      if (end - start < SHORTEST_LONG_RANGE) return false;
      for (let at = stray; at > start && this.isLess(at, at - 1); at--) this.swap(at, at - 1);
      for (let at = stray + 1; at < end && this.isLess(at, at - 1); at++) this.swap(at, at - 1);
    }
    return false;
  }

  /** Swaps the three middle items with others, by xorshift, to break a pattern of bad pivots. */
  private scatter(start: number, end: number): void {
    const length = end - start;
    const middle = start + (length >> 2) * 2;
    let bits = BigInt(length);
    for (let at = middle - 1; at <= middle + 1; at++) {
      bits ^= BigInt.asUintN(64, bits << 13n);
      bits ^= bits >> 17n;
      bits ^= BigInt.asUintN(64, bits << 5n);
      this.swap(at, start + (Number(BigInt.asUintN(bitLength(length), bits)) % length));
    }
  }

  private isLess(a: number, b: number): boolean {
    return this.order(this.items[a], this.items[b]) < 0;
  }

  private swap(a: number, b: number): void {
    const item = this.items[a];
    this.items[a] = this.items[b];
    this.items[b] = item;
  }
}
