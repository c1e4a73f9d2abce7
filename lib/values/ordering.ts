import { FIRST_SURROGATE, isDigit, ZERO } from "./characters.js";
import { isNumeric, magnitude } from "./numbers.js";
import { scalarText } from "./scalar-text.js";
import { isCollection, type Numeric, type TypeName, typeName, type Value } from "./value.js";

/** Orders by code point, which is the order of UTF-8 bytes that Miller uses. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const left = a.charCodeAt(at);
    const right = b.charCodeAt(at);
    if (left === right) continue;
    if (left < FIRST_SURROGATE || right < FIRST_SURROGATE) return left - right;
    return (a.codePointAt(at) ?? left) - (b.codePointAt(at) ?? right);
  }
  return a.length - b.length;
}

/** Orders runs of digits by their value, so that `a2` comes before `a10`. */
export function compareNaturally(a: string, b: string): number {
  let left = 0;
  let right = 0;
  while (left < a.length && right < b.length) {
    const areNumbers = isDigit(a.charCodeAt(left)) && isDigit(b.charCodeAt(right));
    if (areNumbers) {
      while (a.charCodeAt(left) === ZERO) left++;
      while (b.charCodeAt(right) === ZERO) right++;
    }
    const leftRun = runAt(a, left, areNumbers);
    const rightRun = runAt(b, right, areNumbers);
    if (areNumbers && leftRun.length !== rightRun.length) return leftRun.length - rightRun.length;
    if (leftRun !== rightRun) return compareText(leftRun, rightRun);
    left += leftRun.length;
    right += rightRun.length;
  }
  return Number(left < a.length) - Number(right < b.length);
}

/** The run of digits or of other characters at a place; with `ofDigits`, only the former. */
function runAt(text: string, start: number, ofDigits: boolean): string {
  const wanted = ofDigits || isDigit(text.charCodeAt(start));
  let end = start;
  while (end < text.length && isDigit(text.charCodeAt(end)) === wanted) end++;
  return text.slice(start, end);
}

/** Exact also for ints past 2^53. NaN comes last. */
export function compareNumbers(a: Numeric, b: Numeric): number {
  const left = magnitude(a);
  const right = magnitude(b);
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}

const TYPE_RANKS: Record<TypeName, number> = {
  int: 0,
  float: 0,
  boolean: 1,
  empty: 2,
  string: 3,
  bytes: 4,
  array: 5,
  map: 6,
  funct: 7,
  error: 8,
  null: 9,
  absent: 10,
};

/** Miller's order for mixed data: numbers, booleans, empty, text, collections, errors, absent. */
export function collate(a: Value, b: Value): number {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  const byType = TYPE_RANKS[typeName(a)] - TYPE_RANKS[typeName(b)];
  if (byType !== 0 || isCollection(a) || isCollection(b)) return byType;
  return compareText(scalarText(a), scalarText(b));
}

/** A value with the keys of all its maps in order. */
export function withSortedMaps(value: Value, order: (a: string, b: string) => number): Value {
  if (Array.isArray(value)) return value.map((inner) => withSortedMaps(inner, order));
  if (!(value instanceof Map)) return value;
  const keys = [...value.keys()].sort(order);
  return new Map(keys.map((key) => [key, withSortedMaps(value.get(key), order)]));
}
