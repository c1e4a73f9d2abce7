import { add, multiply, subtract } from "../values/arithmetic.js";
import { float, isNumeric } from "../values/numbers.js";
import { copyValue, unusable, type Value } from "../values/value.js";

/** Values in ascending order. An array will do. */
export interface Sorted {
  readonly length: number;
  at(index: number): Value;
}

/** The percentage that a name such as `p25.5` or `median` stands for. */
export function percentNamed(name: string): number | undefined {
  if (name === "median") return 50;
  const percent = /^p(?:\d+\.?\d*|\.\d+)$/.test(name) ? Number(name.slice(1)) : NaN;
  return percent <= 100 ? percent : undefined;
}

/** One of the values, or with `interpolate` a point between two of them, as R's type 7. */
export function percentileOf(sorted: Sorted, percent: number, interpolate: boolean): Value {
  const last = sorted.length - 1;
  if (last < 0) return "";
  const exactIndex = interpolate ? (percent / 100) * last : (percent * sorted.length) / 100;
  const place = Math.min(Math.max(exactIndex, 0), last);
  const index = Math.floor(place);
  const below = sorted.at(index);
  if (!interpolate || index === last) return copyValue(below);

  const above = sorted.at(index + 1);
  if (!isNumeric(below) || !isNumeric(above)) return unusable("interpolation", below, above);
  return add(below, multiply(float(place - index), subtract(above, below)));
}
