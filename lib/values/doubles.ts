// What is exact in arithmetic on doubles.

/** Up to this many digits are exact in a double, and print back as they were written. */
export const EXACT_DIGITS = 15;

/** The powers of ten that a double holds exactly, which are those up to 10^22. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** Multiplying by this splits a double into two halves whose products are exact (Veltkamp). */
const SPLITTER = 2 ** 27 + 1;

function upperHalf(double: number): number {
  const scaled = SPLITTER * double;
  return scaled - (scaled - double);
}

/** The rounding error in `sum`, which is `a + b` (Knuth's two-sum). */
export function errorOfSum(a: number, b: number, sum: number): number {
  const partOfB = sum - a;
  return a - (sum - partOfB) + (b - partOfB);
}

/** The rounding error in `product`, which is `a * b` (Dekker's two-product). */
export function errorOfProduct(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
