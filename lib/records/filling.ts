import type { Value } from "../values/value.js";
import type { Row } from "./row.js";
import { perShape } from "./shape.js";

/** Adds the names that a row lacks. With `only`, the row has just these names, in their order. */
export function filling(
  names: readonly string[],
  filler: Value,
  { only }: { only: boolean },
): (row: Row) => Row {
  const planFor = perShape((shape) => {
    const missing = [...new Set(names)].filter((name) => !shape.has(name));
    const widened = missing.reduce((sofar, name) => sofar.with(name), shape);
    const filled = only ? widened.select(names) : widened;
    return { filled, gaps: missing.map((name) => filled.positionOf(name)) };
  });
  return (row) => {
    const { filled, gaps } = planFor(row.shape);
    row.shape = filled;
    for (const position of gaps) row.setAt(position, filler);
    return row;
  };
}
