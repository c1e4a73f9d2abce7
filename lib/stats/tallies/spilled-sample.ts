import { isNumeric, toDouble } from "../../values/numbers.js";
import { collate, compareNumbers } from "../../values/ordering.js";
import type { Numeric, Value } from "../../values/value.js";
import { countWhile } from "../bisection.js";
import type { Sorted } from "../percentile.js";
import { meanDeviationOf } from "../sample.js";
import { PLAIN, type ValueColumn } from "./value-column.js";
import type { ValueVisitor } from "./value-runs.js";

const PIVOTS = 2048;

/** About the bytes of an `Entry` with its value. */
const ENTRY_SIZE = 200;

interface Entry {
  /** The double of a number, and otherwise NaN. */
  readonly double: number;
  readonly value: Value;
  readonly isPlain: boolean;
  readonly arrival: number;
}

/** The order of `Sample`, in which no two entries are equal. */
function compare(a: Entry, b: Entry): number {
  if (a.double < b.double) return -1;
  if (a.double > b.double) return 1;
  const byValue =
    isNumeric(a.value) && isNumeric(b.value)
      ? compareNumbers(a.double, b.double) || Number(a.isPlain) - Number(b.isPlain)
      : 0;
  return byValue || collate(a.value, b.value) || a.arrival - b.arrival;
}

function entryAt(values: ValueColumn, index: number, arrival: number): Entry {
  const value = values.at(index);
  const isPlain = values.forms.data[index] === PLAIN;
  return { double: isNumeric(value) ? toDouble(value) : NaN, value, isPlain, arrival };
}

/**
 * Reads in order more values than fit in memory. One pass over them picks pivots, and a second counts
 * the values between each two. After that, one pass fetches the buckets around any index.
 */
export class SpilledSample implements Sorted {
  private readonly pivots: Entry[] = [];
  /** How many values come before each bucket. Bucket n ends with pivot n. */
  private readonly starts: Float64Array;
  private numberCount = 0;
  private window: Entry[] = [];
  private windowStart = 0;

  constructor(
    readonly length: number,
    private readonly memoryLimit: number,
    private readonly visit: (visitor: ValueVisitor) => void,
  ) {
    this.scan((values, index, arrival) => {
      // Which values become pivots has no effect on the order.
      if (Math.random() * length < PIVOTS) this.pivots.push(entryAt(values, index, arrival));
    });
    const pivots = this.pivots.sort(compare);
    const starts = (this.starts = new Float64Array(pivots.length + 2));
    this.scan((values, index, arrival) => {
      const entry = entryAt(values, index, arrival);
      if (isNumeric(entry.value)) this.numberCount++;
      starts[countWhile(pivots.length, (at) => compare(pivots[at], entry) < 0) + 1]++;
    });
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
  }

  /** When it must fetch, it fetches up to `ahead` more values, for a caller that reads on. */
  at(index: number, ahead = 1): Value {
    if (index < this.windowStart || index >= this.windowStart + this.window.length) {
      this.fetch(this.bucketOf(index), this.bucketOf(Math.min(index + ahead, this.length - 1)));
    }
    return this.window[index - this.windowStart].value;
  }

  meanDeviation(): Value {
    const ahead = Math.ceil(this.memoryLimit / ENTRY_SIZE);
    return meanDeviationOf(this.numberCount, (index) => this.at(index, ahead) as Numeric);
  }

  private scan(visitor: (values: ValueColumn, index: number, arrival: number) => void): void {
    let arrival = 0;
    this.visit((values, index) => {
      visitor(values, index, arrival++);
    });
  }

  private bucketOf(index: number): number {
    return countWhile(this.starts.length, (bucket) => this.starts[bucket] <= index) - 1;
  }

  private fetch(firstBucket: number, lastBucket: number): void {
    const below = firstBucket > 0 ? this.pivots[firstBucket - 1] : undefined;
    const last = this.pivots.at(lastBucket);
    const window: Entry[] = (this.window = []);
    this.scan((values, index, arrival) => {
      const entry = entryAt(values, index, arrival);
      const isPast = last !== undefined && compare(entry, last) > 0;
      if (!isPast && (!below || compare(entry, below) > 0)) window.push(entry);
    });
    window.sort(compare);
    this.windowStart = this.starts[firstBucket];
  }
}
