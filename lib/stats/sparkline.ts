import { rangeOf } from "./range.js";

const BLOCKS = "▁▂▃▄▅▆▇█";
const TALLEST = BLOCKS.length - 1;

/** A block for each double: the lowest for the least, and the tallest for the greatest. */
export function sparklineOf(doubles: readonly number[]): string {
  const { low, high } = rangeOf(doubles);
  const blocks = doubles.map((double) => {
    const height = Math.round(((double - low) / (high - low)) * TALLEST);
    return BLOCKS[height > 0 ? Math.min(height, TALLEST) : 0];
  });
  return blocks.join("");
}
