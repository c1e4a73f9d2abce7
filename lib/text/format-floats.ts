import type { NumberFormat } from "./number-format.js";
import { isFloat, isLongInt, isNumeric, toDouble } from "../values/numbers.js";
import { checkDepth, isCollection, Numeral, type Value } from "../values/value.js";

/** A value with all its floats spelled by a format, as `--ofmt` asks. */
export function formatFloats(value: Value, format: NumberFormat, depth = 0): Value {
  if (isNumeric(value)) {
    if (!isFloat(value) || (value instanceof Numeral && (value.isString || isLongInt(value)))) {
      return value;
    }
    return new Numeral(toDouble(value), true, format(value));
  }
  if (!isCollection(value)) return value;
  checkDepth(depth);
  if (Array.isArray(value)) return value.map((inner) => formatFloats(inner, format, depth + 1));
  return new Map(
    Array.from(value, ([key, inner]) => [key, formatFloats(inner, format, depth + 1)]),
  );
}
