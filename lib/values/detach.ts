import { checkDepth, isCollection, Numeral, type Value, type ValueMap } from "./value.js";

/** V8 cuts out strings of this length and more by reference, which keeps the whole chunk alive. */
const SHORTEST_SHARED_SLICE = 13;

/** A copy of text that does not pin the chunk it was cut from. For text that is kept for long. */
export function detachText(text: string): string {
  return text.length < SHORTEST_SHARED_SLICE ? text : ` ${text}`.slice(1);
}

/** A copy for keeping long: it shares no collection, and does not pin the chunk it was read from. */
export function detachValue(value: Value, depth = 0): Value {
  if (typeof value === "string") return detachText(value);
  if (typeof value !== "object") return value;
  if (value instanceof Numeral && value.text !== undefined) {
    return new Numeral(value.value, value.isFloat, detachText(value.text), value.isString);
  }
  if (!isCollection(value)) return value;
  checkDepth(depth);
  if (Array.isArray(value)) return value.map((element) => detachValue(element, depth + 1));
  const copy: ValueMap = new Map();
  for (const [key, inner] of value) copy.set(detachText(key), detachValue(inner, depth + 1));
  return copy;
}
