import { doubleColumn, SideTable } from "../../groups/columns.js";
import { NONE } from "../../groups/key-table.js";
import { isNumeric, magnitude, toDouble } from "../../values/numbers.js";
import type { Value } from "../../values/value.js";
import {
  addCompensated,
  compensatedSum,
  distance,
  isNearZero,
  multiplyAdd,
  varianceFromSums,
} from "../precision.js";
import { TallyPart } from "./tally-part.js";
import { PLAIN, type ValueColumn } from "./value-column.js";

const COUNT = 0;
/** The first number. */
const ORIGIN = 1;
/** Four compensated sums each, of the first to the fourth powers. */
const FROM_ZERO = 2;
const FROM_ORIGIN = 10;
const STRIDE = 18;

interface PowerSums {
  readonly count: number;
  readonly first: number;
  readonly second: number;
  readonly third: number;
  readonly fourth: number;
}

/** The spread and shape of runs of numbers, each in constant memory. Results need two numbers. */
export class Moments extends TallyPart {
  private readonly column = this.own(doubleColumn());
  private readonly largeOrigins = this.own(new SideTable<bigint>());

  add(tally: number, value: Value): void {
    if (!isNumeric(value)) return;
    const sums = this.reserve(tally);
    const at = STRIDE * tally;
    if (sums[at + COUNT]++ === 0) this.setOrigin(tally, magnitude(value));
    addPowers(sums, at + FROM_ZERO, toDouble(value));
    addPowers(sums, at + FROM_ORIGIN, distance(value, this.originOf(tally)));
  }

  addAll(tallies: Int32Array, values: ValueColumn, tallyCount: number): void {
    const sums = this.reserve(tallyCount - 1);
    const doubles = values.doubles.data;
    const forms = values.forms.data;
    for (let index = 0, { length } = values; index < length; index++) {
      const tally = tallies[index];
      if (tally === NONE) continue;
      if (forms[index] < PLAIN || !this.largeOrigins.isEmpty) {
        this.add(tally, values.at(index));
        continue;
      }
      const at = STRIDE * tally;
      if (sums[at + COUNT]++ === 0) sums[at + ORIGIN] = doubles[index];
      addPowers(sums, at + FROM_ZERO, doubles[index]);
      addPowers(sums, at + FROM_ORIGIN, doubles[index] - sums[at + ORIGIN]);
    }
  }

  merge(other: this, from: number, into: number): void {
    const count = other.countOf(from);
    if (count === 0) return;
    const origin = other.originOf(from);
    if (count === 1) {
      this.add(into, origin);
      return;
    }
    const sums = this.reserve(into);
    const at = STRIDE * into;
    const theirs = other.column.data;
    const source = STRIDE * from;
    if (sums[at + COUNT] === 0) this.setOrigin(into, origin);
    sums[at + COUNT] += count;
    for (let offset = FROM_ZERO; offset < STRIDE; offset += 2) {
      addCompensated(sums, at + offset, theirs[source + offset]);
      sums[at + offset + 1] += theirs[source + offset + 1];
    }
    const shift = distance(origin, this.originOf(into));
    if (shift !== 0) addShift(sums, at + FROM_ORIGIN, other.sumsAt(from, FROM_ORIGIN), shift);
  }

  countOf(tally: number): number {
    return this.reserve(tally)[STRIDE * tally + COUNT];
  }

  variance(tally: number): number {
    return varianceOf(this.accurateSums(tally, 2));
  }

  /** As in Miller, the third moment is set against the sample variance, not the population's. */
  skewness(tally: number): number {
    const sums = this.accurateSums(tally, 3);
    const { count } = sums;
    const mean = sums.first / count;
    const cubes = multiplyAdd(
      -mean,
      multiplyAdd(-2 * count * mean, mean, 3 * sums.second),
      sums.third,
    );
    const variance = varianceOf(sums);
    return cubes / count / (variance * Math.sqrt(variance));
  }

  /** The excess kurtosis, which is 0 for a normal distribution. */
  kurtosis(tally: number): number {
    const { count, first, second, third, fourth } = this.accurateSums(tally, 4);
    const mean = first / count;
    const fourthPowers = fourth - mean * (4 * third - mean * (6 * second - 3 * mean * first));
    const variance = second / count - mean * mean;
    return fourthPowers / count / (variance * variance) - 3;
  }

  private reserve(tally: number): Float64Array {
    return this.column.reserve(STRIDE * (tally + 1));
  }

  private originOf(tally: number): number | bigint {
    return this.largeOrigins.get(tally) ?? this.column.data[STRIDE * tally + ORIGIN];
  }

  private setOrigin(tally: number, origin: number | bigint): void {
    if (typeof origin === "bigint") this.largeOrigins.set(tally, origin);
    else this.column.data[STRIDE * tally + ORIGIN] = origin;
  }

  private sumsAt(tally: number, offset: number): PowerSums {
    const count = this.countOf(tally);
    const sums = this.column.data;
    const at = STRIDE * tally + offset;
    return {
      count,
      first: compensatedSum(sums, at, count),
      second: compensatedSum(sums, at + 2, count),
      third: compensatedSum(sums, at + 4, count),
      fourth: compensatedSum(sums, at + 6, count),
    };
  }

  private accurateSums(tally: number, power: number): PowerSums {
    const fromZero = this.sumsAt(tally, FROM_ZERO);
    const fromOrigin = this.sumsAt(tally, FROM_ORIGIN);
    const isAccurate = isNearZero(fromZero.first / fromZero.count, varianceOf(fromOrigin), power);
    return isAccurate ? fromZero : fromOrigin;
  }
}

function varianceOf({ count, first, second }: PowerSums): number {
  return varianceFromSums(count, first, second);
}

function addPowers(sums: Float64Array, at: number, x: number): void {
  const square = x * x;
  addCompensated(sums, at, x);
  addCompensated(sums, at + 2, square);
  addCompensated(sums, at + 4, square * x);
  addCompensated(sums, at + 6, square * square);
}

/** Adds what some power sums gain when `d` is added to each of their numbers (the binomial theorem). */
function addShift(sums: Float64Array, at: number, shifted: PowerSums, d: number): void {
  const { count, first, second, third } = shifted;
  addCompensated(sums, at, d * count);
  addCompensated(sums, at + 2, d * (2 * first + d * count));
  addCompensated(sums, at + 4, d * (3 * second + d * (3 * first + d * count)));
  addCompensated(sums, at + 6, d * (4 * third + d * (6 * second + d * (4 * first + d * count))));
}
