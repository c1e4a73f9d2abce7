export interface Range {
  readonly low: number;
  readonly high: number;
}

/** The least and the greatest of some doubles that are finite. Of none, the low is above the high. */
export function rangeOf(doubles: readonly number[]): Range {
  let low = Infinity;
  let high = -Infinity;
  for (const double of doubles) {
    if (!Number.isFinite(double)) continue;
    if (double < low) low = double;
    if (double > high) high = double;
  }
  return { low, high };
}
