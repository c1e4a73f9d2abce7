import { detachText } from "./text.js";
import { Numeral, type Value } from "./value.js";

/** A copy of a value that does not pin the chunk it was read from. For values kept for long. */
export function detachValue(value: Value): Value {
  if (typeof value === "string") return detachText(value);
  if (typeof value !== "object") return value;
  if (value instanceof Numeral && value.text !== undefined) {
    return new Numeral(value.value, value.isFloat, detachText(value.text), value.isString);
  }
  if (Array.isArray(value)) return value.map(detachValue);
  if (value instanceof Map) {
    return new Map(Array.from(value, ([key, inner]) => [detachText(key), detachValue(inner)]));
  }
  return value;
}
