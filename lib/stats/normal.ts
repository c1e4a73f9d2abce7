// The error function and the normal distribution, which JavaScript's Math lacks.
const SQRT_PI = Math.sqrt(Math.PI);

/** Below this the series is short and exact enough; above it, the continued fraction. */
const SERIES_LIMIT = 1;
/** Past this `erfc` is below the least double. */
const UNDERFLOW = 28;

export function erf(x: number): number {
  return Math.abs(x) < SERIES_LIMIT ? erfSeries(x) : Math.sign(x) * (1 - erfcFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  if (Math.abs(x) < SERIES_LIMIT) return 1 - erfSeries(x);
  return x > 0 ? erfcFraction(x) : 2 - erfcFraction(-x);
}

/** Maclaurin's series, summed from its smallest term. */
function erfSeries(x: number): number {
  let sum = 0;
  for (let n = 20; n >= 0; n--) sum = 1 / (2 * n + 1) - (sum * x * x) / (n + 1);
  return (2 / SQRT_PI) * x * sum;
}

/** Laplace's continued fraction. */
function erfcFraction(x: number): number {
  if (x > UNDERFLOW) return 0;
  let tail = x;
  for (let n = Math.ceil(250 / (x * x)) + 12; n > 0; n--) tail = x + n / 2 / tail;
  // The square of a short head is exact, which keeps rounding out of the exponent.
  const head = Math.fround(x);
  return (Math.exp(-head * head) * Math.exp((head - x) * (head + x))) / (SQRT_PI * tail);
}

/** The chance that a standard normal variable is at most `x`. */
export function normalCdf(x: number): number {
  return erfc(-x / Math.SQRT2) / 2;
}

/** The inverse of `normalCdf`, for a chance strictly between 0 and 1. */
export function normalQuantile(chance: number): number {
  if (chance === 0.5) return 0;
  if (chance > 0.5) return -normalQuantile(1 - chance);
  // Abramowitz and Stegun's formula 26.2.22 gives a start, and Halley's method the other digits.
  const t = Math.sqrt(-2 * Math.log(chance));
  let x = (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t) - t;
  for (let round = 0; round < 3; round++) {
    const density = Math.exp((-x * x) / 2) / (Math.SQRT2 * SQRT_PI);
    const step = (normalCdf(x) - chance) / density;
    x -= step / (1 + (x * step) / 2);
  }
  return x;
}
