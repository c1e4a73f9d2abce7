import { detachValue } from "../values/detach.js";
import { asResult } from "../values/operands.js";
import type { Value } from "../values/value.js";

/**
 * A value as a statistic keeps it: apart from the chunk it was read from, and a number from then
 * on if it came as a JavaScript string of digits.
 */
export function keptValue<T extends Value>(value: T): T;
export function keptValue(value: Value): Value {
  return detachValue(asResult(value));
}
