import type { Row } from "../records/row.js";

/** The texts at some positions as one. Their lengths keep `x,y` and `z` apart from `x` and `y,z`. */
export function keyAt(row: Row, positions: readonly number[]): string {
  if (positions.length === 1) return row.textAt(positions[0]);
  const parts: (string | number)[] = [];
  for (const position of positions) {
    const text = row.textAt(position);
    parts.push(text.length, text);
  }
  return parts.join(":");
}
