// Miller works variances and fits out from plain sums of powers and products. That is accurate for
// ordinary data, where we do the same so as to print the same digits. On data that lies far from
// zero for its spread it cancels to noise, so there we use sums of distances from the first value.
import { subtract } from "../values/arithmetic.js";
import { errorOfProduct, errorOfSum } from "../values/doubles.js";
import { magnitude, toDouble } from "../values/numbers.js";
import type { Numeric } from "../values/value.js";

/** The factor by which cancellation may magnify rounding errors: four of sixteen digits. */
const TOLERATED_LOSS = 1e4;

/** Whether plain sums of this power keep enough digits, for data of this mean and variance. */
export function isNearZero(mean: number, variance: number, power = 2): boolean {
  return ((mean * mean) / variance) ** (power / 2) <= TOLERATED_LOSS;
}

/** `number - origin`, without first rounding ints past 2^53. */
export function distance(number: Numeric, origin: Numeric): number {
  const to = magnitude(number);
  const from = magnitude(origin);
  if (typeof to === "number" && typeof from === "number") return to - from;
  return toDouble(subtract(to, from));
}

/** `a * b + c` without rounding the product, which JavaScript has no operator for. */
export function multiplyAdd(a: number, b: number, c: number): number {
  const product = a * b;
  const sum = product + c;
  const error = errorOfSum(product, c, sum) + errorOfProduct(a, b, product);
  return Number.isFinite(error) ? sum + error : sum;
}

/** The sample variance of values with this count, sum and sum of squares. */
export function varianceFromSums(count: number, sum: number, squares: number): number {
  const mean = sum / count;
  const spread = multiplyAdd(-mean, multiplyAdd(-count, mean, 2 * sum), squares);
  return Math.max(spread, 0) / (count - 1);
}

/** Adds to the sum at an index. The number after it gathers what rounding takes from the sum. */
export function addCompensated(sums: Float64Array, at: number, term: number): void {
  const before = sums[at];
  const sum = before + term;
  sums[at] = sum;
  sums[at + 1] += errorOfSum(before, term, sum);
}

/** Up to this many terms a plain sum has lost little, and it gives the digits that Miller prints. */
const MOST_PLAIN_TERMS = 50_000;

/**
 * The value of a sum of `count` terms from `addCompensated`. A long sum gets back what rounding took,
 * which also makes it the same however its terms were divided among threads.
 */
export function compensatedSum(sums: Float64Array, at: number, count: number): number {
  const lost = sums[at + 1];
  return count > MOST_PLAIN_TERMS && Number.isFinite(lost) ? sums[at] + lost : sums[at];
}
