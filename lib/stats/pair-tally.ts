import { magnitude, toDouble } from "../values/numbers.js";
import type { Numeric } from "../values/value.js";
import { distance, isNearZero, multiplyAdd, varianceFromSums } from "./precision.js";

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

  add(x: number, y: number): void {
    this.count++;
    this.x += x;
    this.y += y;
    this.xx = multiplyAdd(x, x, this.xx);
    this.xy = multiplyAdd(x, y, this.xy);
    this.yy = multiplyAdd(y, y, this.yy);
  }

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
export class PairTally {
  /** The pairs themselves, if they are kept. */
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  private readonly fromZero = new PairSums();
  private readonly fromFirst = new PairSums();

  constructor(private readonly keepsPairs: boolean) {}

  get count(): number {
    return this.fromZero.count;
  }

  add(x: Numeric, y: Numeric): void {
    const { fromFirst } = this;
    if (fromFirst.count === 0) {
      fromFirst.originX = magnitude(x);
      fromFirst.originY = magnitude(y);
    }
    fromFirst.add(distance(x, fromFirst.originX), distance(y, fromFirst.originY));
    this.fromZero.add(toDouble(x), toDouble(y));
    if (this.keepsPairs) {
      this.xs.push(toDouble(x));
      this.ys.push(toDouble(y));
    }
  }

  /** Sums that can be worked with without losing the spread of the data. */
  sums(): PairSums {
    const { fromZero, fromFirst, count } = this;
    const areSound =
      isNearZero(fromZero.x / count, fromFirst.varianceX()) &&
      isNearZero(fromZero.y / count, fromFirst.varianceY());
    return areSound ? fromZero : fromFirst;
  }
}
