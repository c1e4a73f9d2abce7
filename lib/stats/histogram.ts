import { type Range, rangeOf } from "./range.js";

/** The counts of several columns, in the same bins. */
export class Histogram {
  readonly counts: number[][];
  private readonly binsPerUnit: number;

  constructor(
    readonly range: Range,
    readonly bins: number,
    columns: number,
  ) {
    this.counts = Array.from({ length: columns }, () => new Array<number>(bins).fill(0));
    this.binsPerUnit = bins / (range.high - range.low);
  }

  add(double: number, column: number): void {
    const { low, high } = this.range;
    if (!(double >= low && double <= high)) return;
    const bin = Math.floor((double - low) * this.binsPerUnit);
    this.counts[column][bin < this.bins ? bin : this.bins - 1]++;
  }

  /** Gives the counts of each column so far, and starts again from zero. */
  takeCounts(): Float64Array[] {
    const taken = this.counts.map((counts) => Float64Array.from(counts));
    for (const counts of this.counts) counts.fill(0);
    return taken;
  }

  addCounts(taken: readonly Float64Array[]): void {
    this.counts.forEach((counts, column) => {
      for (let bin = 0; bin < this.bins; bin++) counts[bin] += taken[column][bin];
    });
  }

  startOf(bin: number): number {
    return this.range.low + bin / this.binsPerUnit;
  }
}

/** A histogram that spans all the finite values. */
export function histogramOf(columns: readonly number[][], bins: number): Histogram {
  const range = rangeOf(columns.flat());
  const hasValues = range.low <= range.high;
  const counted = new Histogram(hasValues ? range : { low: 0, high: 1 }, bins, columns.length);
  columns.forEach((doubles, column) => {
    for (const double of doubles) counted.add(double, column);
  });
  return counted;
}
