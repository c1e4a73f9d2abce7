import { detachValue } from "../values/detach.js";
import { float, isNumeric, magnitude, toDouble } from "../values/numbers.js";
import { collate, compareNumbers } from "../values/ordering.js";
import { textOf } from "../text/text.js";
import type { Numeric, Value } from "../values/value.js";
import { countWhile } from "./bisection.js";
import { keptValue } from "./kept-value.js";
import type { Sorted } from "./percentile.js";
import { distance } from "./precision.js";
import { Sums } from "./tallies/sums.js";

/** V8 keeps typed arrays up to this length on its heap, where they are cheap to make. */
const FIRST_CAPACITY = 8;

/** Up to this many new numbers are put in place one by one, so that running percentiles are quick. */
const MOST_INSERTIONS = 16;

/** About the bytes that some samples take, with this many values between them. */
export function sizeOfSamples(sampleCount: number, valueCount: number): number {
  return 400 * sampleCount + 16 * valueCount;
}

/** All the values that were added, to be read in order: numbers first, then the rest. */
export class Sample implements Sorted {
  private doubles = new Float64Array(FIRST_CAPACITY);
  private doubleCount = 0;
  private sortedCount = 0;
  /** Those numbers, such as `1.50` and ints past 2^53, that their doubles do not stand for in full. */
  private readonly special: Numeric[] = [];
  private readonly others: Value[] = [];
  private areListsSorted = true;

  get length(): number {
    return this.doubleCount + this.others.length;
  }

  add(value: Value): void {
    if (!isNumeric(value)) {
      this.others.push(detachValue(value));
      this.areListsSorted = false;
      return;
    }
    if (this.doubleCount === this.doubles.length) this.grow();
    this.doubles[this.doubleCount++] = toDouble(value);
    if (!isPlainDouble(value)) {
      this.special.push(keptValue(value));
      this.areListsSorted = false;
    }
  }

  at(index: number): Value {
    this.sort();
    if (index >= this.doubleCount) return this.others[index - this.doubleCount];
    const double = this.doubles[index];
    if (this.special.length === 0) return double;
    // Of the numbers with this double, the special ones count as the first.
    const placeAmongEqual = index - this.doublesBelow(double);
    const special = this.special.at(this.specialBelow(double) + placeAmongEqual);
    return special !== undefined && toDouble(special) === double ? special : double;
  }

  /** How many of the values are less than this one. */
  countBelow(value: Value): number {
    this.sort();
    if (!isNumeric(value)) return this.doubleCount + countBelow(this.others, value);
    const double = toDouble(value);
    if (typeof magnitude(value) === "number") return this.doublesBelow(double);
    return this.doublesBelow(double) + countBelow(this.special, value) - this.specialBelow(double);
  }

  meanDeviation(): Value {
    this.sort();
    return meanDeviationOf(this.doubleCount, (index) => this.numberAt(index));
  }

  /** Like `at`, but it looks further than the double only where that may have been rounded. */
  private numberAt(index: number): Numeric {
    const double = this.doubles[index];
    return Math.abs(double) <= Number.MAX_SAFE_INTEGER ? double : (this.at(index) as Numeric);
  }

  private doublesBelow(double: number): number {
    return countWhile(this.doubleCount, (index) => isBefore(this.doubles[index], double));
  }

  private specialBelow(double: number): number {
    return countWhile(this.special.length, (index) =>
      isBefore(toDouble(this.special[index]), double),
    );
  }

  private grow(): void {
    const larger = new Float64Array(2 * this.doubles.length);
    larger.set(this.doubles);
    this.doubles = larger;
  }

  private sort(): void {
    const { doubles, doubleCount } = this;
    if (doubleCount - this.sortedCount > MOST_INSERTIONS) {
      doubles.subarray(0, doubleCount).sort();
      this.sortedCount = doubleCount;
    }
    while (this.sortedCount < doubleCount) {
      let at = this.sortedCount++;
      const double = doubles[at];
      for (; at > 0 && isBefore(double, doubles[at - 1]); at--) doubles[at] = doubles[at - 1];
      doubles[at] = double;
    }
    if (!this.areListsSorted) {
      this.special.sort(compareNumbers);
      this.others.sort(collate);
      this.areListsSorted = true;
    }
  }
}

/** Whether the double of a number stands for it in full, with its type and its spelling. */
export function isPlainDouble(number: Numeric): boolean {
  if (typeof number !== "object") return typeof number === "number";
  const { value, isFloat, text } = number;
  if (typeof value !== "number" || isFloat === Number.isSafeInteger(value)) return false;
  return text === undefined || text === textOf(value);
}

/** The order of `Float64Array`, with NaN last. */
function isBefore(a: number, b: number): boolean {
  return a < b || (Number.isNaN(b) && !Number.isNaN(a));
}

function countBelow(sorted: readonly Value[], value: Value): number {
  return countWhile(sorted.length, (index) => collate(sorted[index], value) < 0);
}

/** The mean distance of some numbers, in ascending order, from their mean. */
export function meanDeviationOf(count: number, numberAt: (index: number) => Numeric): Value {
  if (count === 0) return "";
  const origin = numberAt(0);
  const sums = new Sums();
  const meanOf = (tally: number, termOf: (offset: number) => number): number => {
    for (let index = 0; index < count; index++) {
      sums.add(tally, termOf(distance(numberAt(index), origin)));
    }
    return toDouble(sums.total(tally)) / count;
  };
  const mean = meanOf(0, (offset) => offset);
  return float(meanOf(1, (offset) => Math.abs(offset - mean)));
}
