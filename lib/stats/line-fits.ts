import type { Numeric } from "../values/value.js";
import type { PairSums } from "./pair-tallies.js";
import { distance, multiplyAdd } from "./precision.js";

/** A curve that was fitted to pairs. */
export interface Fit {
  readonly slope: number;
  readonly intercept: number;
  predict(x: Numeric): number;
}

/** The line with this slope that passes `offset` above the origin of the sums. */
function line(slope: number, offset: number, { originX, originY }: PairSums): Fit {
  const predict = (x: Numeric): number =>
    multiplyAdd(slope, distance(x, originX), offset) + Number(originY);
  return { slope, intercept: predict(0), predict };
}

/** The sums of squares and products about the means, each times the count. */
function scatterOf({ count, x, y, xx, xy, yy }: PairSums): Record<"xx" | "xy" | "yy", number> {
  return {
    xx: multiplyAdd(-x, x, count * xx),
    xy: multiplyAdd(-x, y, count * xy),
    yy: multiplyAdd(-y, y, count * yy),
  };
}

export function leastSquaresLine(sums: PairSums): Fit {
  const scatter = scatterOf(sums);
  const offset = multiplyAdd(sums.xx, sums.y, -sums.x * sums.xy) / scatter.xx;
  return line(scatter.xy / scatter.xx, offset, sums);
}

/** The share of the variance of y that the least-squares line accounts for. */
export function rSquared(sums: PairSums): number {
  const { xx, xy, yy } = scatterOf(sums);
  return (xy * xy) / (xx * yy);
}

/** An eigenvector of the covariance matrix, with its eigenvalue. */
export interface Axis {
  readonly variance: number;
  readonly x: number;
  readonly y: number;
}

/** The major and the minor axis. One Jacobi rotation makes a matrix of two by two diagonal. */
export function principalAxes({ count, x, y, xx, xy, yy }: PairSums): [Axis, Axis] {
  // This form rounds as Miller's does here, which is not quite as in its `cov`.
  const varianceX = (xx - (x * x) / count) / (count - 1);
  const varianceY = (yy - (y * y) / count) / (count - 1);
  const covariance = (xy - (x * y) / count) / (count - 1);
  const theta = (varianceY - varianceX) / (2 * covariance);
  const tangent =
    covariance === 0 ? 0 : (theta > 0 ? 1 : -1) / (Math.abs(theta) + Math.sqrt(theta * theta + 1));
  const cosine = 1 / Math.sqrt(tangent * tangent + 1);
  const sine = tangent * cosine;
  // Subtracting from zero never gives -0.
  const first = { variance: varianceX - tangent * covariance, x: cosine, y: 0 - sine };
  const second = { variance: varianceY + tangent * covariance, x: sine, y: cosine };
  return first.variance >= second.variance ? [first, second] : [second, first];
}

/** The line along the major axis, to which the points are nearest at right angles. */
export function principalLine(sums: PairSums): Fit {
  const [major] = principalAxes(sums);
  const slope = major.y / major.x;
  return line(slope, multiplyAdd(-slope, sums.x / sums.count, sums.y / sums.count), sums);
}
