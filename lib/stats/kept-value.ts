import { detachValue } from "../values/detach.js";
import { asResult } from "../values/operands.js";
import type { Value } from "../values/value.js";

/**
 * A value as a statistic keeps it: detached from its chunk of input. A JavaScript string of digits
 * becomes a number.
 */
export function keptValue<T extends Value>(value: T): T;
export function keptValue(value: Value): Value {
  return detachValue(asResult(value));
}
