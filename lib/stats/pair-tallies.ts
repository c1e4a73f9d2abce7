import type { GroupStates } from "../aggregation/group-states.js";
import { ColumnSet, doubleColumn, SideTable } from "../groups/columns.js";
import { errorOfProduct, errorOfSum } from "../values/doubles.js";
import { magnitude, toDouble } from "../values/numbers.js";
import type { Numeric } from "../values/value.js";
import {
  addCompensated,
  compensatedSum,
  distance,
  isNearZero,
  multiplyAdd,
  varianceFromSums,
} from "./precision.js";
import { PLAIN } from "./tallies/value-column.js";
import { ValueLists } from "./tallies/value-lists.js";

/** The sums of pairs of numbers and of their products, with each pair measured from an origin. */
export class PairSums {
  count = 0;
  x = 0;
  y = 0;
  xx = 0;
  xy = 0;
  yy = 0;
  originX: number | bigint = 0;
  originY: number | bigint = 0;

  varianceX(): number {
    return varianceFromSums(this.count, this.x, this.xx);
  }

  varianceY(): number {
    return varianceFromSums(this.count, this.y, this.yy);
  }

  covariance(): number {
    const { count, x, y, xy } = this;
    const meanX = x / count;
    const meanY = y / count;
    const crossTerms = multiplyAdd(-meanY, x, multiplyAdd(-meanX, y, xy));
    return multiplyAdd(count * meanX, meanY, crossTerms) / (count - 1);
  }

  correlation(): number {
    return this.covariance() / Math.sqrt(this.varianceX()) / Math.sqrt(this.varianceY());
  }
}

/** What is known of the values of a pair of fields. */
export interface PairTally {
  readonly count: number;
  /**
   * The sums from zero, or from the first pair if those from zero would lose too many digits; see
   * precision.ts.
   */
  sums(): PairSums;
  /** The pairs themselves, if they are kept. */
  pairs(): { xs: number[]; ys: number[] };
}

const COUNT = 0;
/** The first pair. */
const ORIGIN_X = 1;
const ORIGIN_Y = 2;
const FROM_ZERO = 3;
const FROM_FIRST = 13;
const STRIDE = 23;

/** Where each compensated sum is, after `FROM_ZERO` or `FROM_FIRST`. */
const X = 0;
const Y = 2;
const XX = 4;
const XY = 6;
const YY = 8;

/** A tally for each of some pairs of fields in each group, in columns. */
export class PairTallies extends ColumnSet implements GroupStates {
  private readonly column = this.own(doubleColumn());
  /** The origins that are ints past 2^53, by their index in the column. */
  private readonly largeOrigins = this.own(new SideTable<bigint>());
  /** The pairs of each tally, as x, y, x, y and so on. */
  private readonly kept = this.own(new ValueLists());

  constructor(
    private readonly pairCount: number,
    private readonly keepsPairs: boolean,
  ) {
    super();
  }

  add(group: number, pair: number, x: Numeric, y: Numeric): void {
    const tally = group * this.pairCount + pair;
    const sums = this.reserve(tally);
    const at = STRIDE * tally;
    if (sums[at + COUNT]++ === 0) this.setOrigins(at, magnitude(x), magnitude(y));
    const fromFirstX = distance(x, this.originAt(at + ORIGIN_X));
    addPair(sums, at + FROM_FIRST, fromFirstX, distance(y, this.originAt(at + ORIGIN_Y)));
    addPair(sums, at + FROM_ZERO, toDouble(x), toDouble(y));
    if (!this.keepsPairs) return;
    const { kept } = this;
    kept.values.setDouble(kept.extend(tally), toDouble(x), PLAIN);
    kept.values.setDouble(kept.extend(tally), toDouble(y), PLAIN);
  }

  merge(other: this, from: number, into: number): void {
    for (let pair = 0; pair < this.pairCount; pair++) {
      const theirs = from * this.pairCount + pair;
      const count = other.reserve(theirs)[STRIDE * theirs + COUNT];
      const x = other.originAt(STRIDE * theirs + ORIGIN_X);
      const y = other.originAt(STRIDE * theirs + ORIGIN_Y);
      if (count === 1) this.add(into, pair, x, y);
      else if (count > 1) this.mergeTally(other, theirs, into * this.pairCount + pair);
    }
  }

  tallyOf(group: number, pair: number): PairTally {
    const tally = group * this.pairCount + pair;
    return {
      count: this.reserve(tally)[STRIDE * tally + COUNT],
      sums: () => this.accurateSums(tally),
      pairs: () => this.pairsOf(tally),
    };
  }

  private mergeTally(other: this, from: number, into: number): void {
    const theirs = other.sumsAt(from, FROM_FIRST);
    const sums = this.reserve(into);
    const at = STRIDE * into;
    if (sums[at + COUNT] === 0) this.setOrigins(at, theirs.originX, theirs.originY);
    sums[at + COUNT] += theirs.count;
    for (let offset = FROM_ZERO; offset < STRIDE; offset += 2) {
      addCompensated(sums, at + offset, other.column.data[STRIDE * from + offset]);
      sums[at + offset + 1] += other.column.data[STRIDE * from + offset + 1];
    }
    const dx = distance(theirs.originX, this.originAt(at + ORIGIN_X));
    addShift(
      sums,
      at + FROM_FIRST,
      theirs,
      dx,
      distance(theirs.originY, this.originAt(at + ORIGIN_Y)),
    );
    this.kept.append(other.kept, from, into);
  }

  private reserve(tally: number): Float64Array {
    return this.column.reserve(STRIDE * (tally + 1));
  }

  private originAt(index: number): number | bigint {
    return this.largeOrigins.get(index) ?? this.column.data[index];
  }

  private setOrigins(at: number, ...origins: (number | bigint)[]): void {
    origins.forEach((origin, axis) => {
      if (typeof origin === "bigint") this.largeOrigins.set(at + ORIGIN_X + axis, origin);
      else this.column.data[at + ORIGIN_X + axis] = origin;
    });
  }

  private sumsAt(tally: number, offset: number): PairSums {
    const { data } = this.column;
    const at = STRIDE * tally;
    const count = data[at + COUNT];
    const sums = new PairSums();
    sums.count = count;
    sums.x = compensatedSum(data, at + offset + X, count);
    sums.y = compensatedSum(data, at + offset + Y, count);
    sums.xx = compensatedSum(data, at + offset + XX, count);
    sums.xy = compensatedSum(data, at + offset + XY, count);
    sums.yy = compensatedSum(data, at + offset + YY, count);
    if (offset === FROM_FIRST) {
      sums.originX = this.originAt(at + ORIGIN_X);
      sums.originY = this.originAt(at + ORIGIN_Y);
    }
    return sums;
  }

  private accurateSums(tally: number): PairSums {
    const fromZero = this.sumsAt(tally, FROM_ZERO);
    const fromFirst = this.sumsAt(tally, FROM_FIRST);
    const { count } = fromZero;
    const areAccurate =
      isNearZero(fromZero.x / count, fromFirst.varianceX()) &&
      isNearZero(fromZero.y / count, fromFirst.varianceY());
    return areAccurate ? fromZero : fromFirst;
  }

  private pairsOf(tally: number): { xs: number[]; ys: number[] } {
    const xs: number[] = [];
    const ys: number[] = [];
    this.kept.visit(tally, (values, index) => {
      (xs.length > ys.length ? ys : xs).push(values.doubles.data[index]);
    });
    return { xs, ys };
  }
}

function addPair(sums: Float64Array, at: number, x: number, y: number): void {
  addCompensated(sums, at + X, x);
  addCompensated(sums, at + Y, y);
  addProduct(sums, at + XX, x, x);
  addProduct(sums, at + XY, x, y);
  addProduct(sums, at + YY, y, y);
}

/** Adds to a compensated sum as `multiplyAdd` would, without rounding the product first. */
function addProduct(sums: Float64Array, at: number, a: number, b: number): void {
  const product = a * b;
  const rounded = product + sums[at];
  const error = errorOfSum(product, sums[at], rounded) + errorOfProduct(a, b, product);
  sums[at] = rounded;
  if (Number.isFinite(error)) addCompensated(sums, at, error);
}

/** Adds what some sums gain when `dx` and `dy` are added to each of their pairs. */
function addShift(sums: Float64Array, at: number, shifted: PairSums, dx: number, dy: number): void {
  if (dx === 0 && dy === 0) return;
  const { count, x, y } = shifted;
  addCompensated(sums, at + X, dx * count);
  addCompensated(sums, at + Y, dy * count);
  addCompensated(sums, at + XX, dx * (2 * x + dx * count));
  addCompensated(sums, at + XY, dx * y + dy * x + dx * dy * count);
  addCompensated(sums, at + YY, dy * (2 * y + dy * count));
}
