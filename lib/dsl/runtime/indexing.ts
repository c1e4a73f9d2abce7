// Reading from maps, arrays and strings.
import { isInt, isNumeric } from "../../values/numbers.js";
import { sliceCharacters, stringOf } from "../../text/text-edits.js";
import { characterCount, textOf } from "../../text/text.js";
import { ErrorValue, isCollection, isEmpty, unusable, type Value } from "../../values/value.js";
import { integerOf } from "../functions/arguments.js";

/** The key that a value is in a map. Only strings and ints are keys. */
export function keyOf(value: Value): string | undefined {
  if (typeof value === "string") return value;
  return isInt(value) ? textOf(value) : stringOf(value);
}

/** The offset for a position that counts from 1, or back from -1; -1 if there is none. */
export function offsetOf(position: Value, length: number): number {
  const count = integerOf(position) ?? 0;
  const offset = count < 0 ? length + count : count - 1;
  return offset >= 0 && offset < length ? offset : -1;
}

export function index(base: Value, key: Value): Value {
  if (typeof key === "string" && base instanceof Map) return base.get(key);
  if (base === undefined || base instanceof ErrorValue) return base;
  if (Array.isArray(key)) return indexByArray(base, key);
  if (base instanceof Map) {
    const name = keyOf(key);
    return name === undefined ? unusable("indexing", base, key) : base.get(name);
  }
  if (!isInt(key)) return unusable("indexing", base, key);
  if (Array.isArray(base)) {
    const offset = offsetOf(key, base.length);
    return offset < 0 ? undefined : base[offset];
  }
  const part = slice(base, key, key);
  const isOutside = part === "" || (Buffer.isBuffer(part) && part.length === 0);
  return isOutside ? new ErrorValue(`there is no character at position ${textOf(key)}`) : part;
}

/** `x[[n]]` is the key at a position, `x[[[n]]]` the value there, and `x[[a, b]]` is `x[a][b]`. */
function indexByArray(base: Value, keys: Value[]): Value {
  const [first] = keys;
  const wantsValue = Array.isArray(first) && first.length === 1;
  const position = wantsValue ? first[0] : first;
  if (keys.length !== 1 || !isInt(position)) return keys.reduce(index, base);
  if (!isCollection(base)) return unusable("indexing", base, keys);
  const offset = offsetOf(position, Array.isArray(base) ? base.length : base.size);
  if (offset < 0) return undefined;
  if (Array.isArray(base)) return wantsValue ? base[offset] : offset + 1;
  return [...(wantsValue ? base.values() : base.keys())][offset];
}

/** Both bounds count from 1 and are included; an empty one is the end on its side. */
export function slice(base: Value, from: Value, to: Value): Value {
  if (base === undefined || base instanceof ErrorValue) return base;
  if (from === undefined || to === undefined) return undefined;
  const first = isEmpty(from) ? 1 : integerOf(from);
  const last = isEmpty(to) ? -1 : integerOf(to);
  if (first === undefined || last === undefined) return unusable("slicing", from, to);

  const bounds = (length: number): [number, number] => [
    Math.max(first < 0 ? length + first : first - 1, 0),
    Math.max(last < 0 ? length + last + 1 : last, 0),
  ];
  if (Array.isArray(base)) return base.slice(...bounds(base.length));
  if (Buffer.isBuffer(base)) return base.subarray(...bounds(base.length));
  if (typeof base !== "string" && !isNumeric(base)) return unusable("slicing", base);
  const text = textOf(base);
  return sliceCharacters(text, ...bounds(characterCount(text)));
}

/** What `for (e in x)` goes through: the keys of a map, or the elements of an array. */
export function membersOf(value: Value): Iterable<Value> {
  if (value instanceof Map) return value.keys();
  return Array.isArray(value) ? value : [];
}

/** What `for (k, v in x)` goes through. */
export function entriesOf(value: Value): Iterable<readonly [Value, Value]> {
  if (value instanceof Map) return value;
  return Array.isArray(value) ? value.map((element, offset) => [offset + 1, element]) : [];
}
