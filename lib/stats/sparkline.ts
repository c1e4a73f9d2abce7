const BLOCKS = "▁▂▃▄▅▆▇█";

export interface Range {
  readonly low: number;
  readonly high: number;
}

/** The least and the greatest of some doubles, within a range that is known so far. */
export function rangeOf(
  doubles: readonly number[],
  { low, high }: Range = { low: Infinity, high: -Infinity },
): Range {
  for (const double of doubles) {
    if (double < low) low = double;
    if (double > high) high = double;
  }
  return { low, high };
}

/** A block for each double: the lowest for the least, and the tallest for the greatest. */
export function sparklineOf(doubles: readonly number[]): string {
  const { low, high } = rangeOf(doubles);
  const blocks = doubles.map((double) => {
    const height = Math.round(((double - low) / (high - low)) * (BLOCKS.length - 1));
    return BLOCKS[Number.isNaN(height) ? 0 : height];
  });
  return blocks.join("");
}
