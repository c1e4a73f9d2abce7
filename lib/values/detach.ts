import { checkCopy, isCollection, Numeral, type Value, type ValueMap } from "./value.js";

/**
 * From this length on, V8 makes a substring a reference into its parent, which keeps a whole chunk
 * of input in memory.
 */
const SHORTEST_SHARED_SLICE = 13;

/**
 * A copy of text that does not keep its chunk of input in memory. Use it for text that is kept for
 * long.
 */
export function detachText(text: string): string {
  return text.length < SHORTEST_SHARED_SLICE ? text : ` ${text}`.slice(1);
}

/**
 * A deep copy that does not keep its chunk of input in memory. Use it for values that are kept for
 * long.
 */
export function detachValue(value: Value, depth = 0): Value {
  if (typeof value === "string") return detachText(value);
  if (typeof value !== "object") return value;
  if (value instanceof Numeral && value.text !== undefined) {
    return new Numeral(value.value, value.isFloat, detachText(value.text), value.isString);
  }
  if (!isCollection(value)) return value;
  checkCopy(value, depth);
  if (Array.isArray(value)) return value.map((element) => detachValue(element, depth + 1));
  const copy: ValueMap = new Map();
  for (const [key, inner] of value) copy.set(detachText(key), detachValue(inner, depth + 1));
  return copy;
}
