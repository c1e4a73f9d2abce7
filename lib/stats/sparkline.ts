import { rangeOf } from "./range.js";

const BLOCKS = "▁▂▃▄▅▆▇█";

/** A block for each double: the lowest for the least, and the tallest for the greatest. */
export function sparklineOf(doubles: readonly number[]): string {
  const { low, high } = rangeOf(doubles);
  const blocks = doubles.map((double) => {
    const height = Math.round(((double - low) / (high - low)) * (BLOCKS.length - 1));
    return BLOCKS[Number.isNaN(height) ? 0 : height];
  });
  return blocks.join("");
}
