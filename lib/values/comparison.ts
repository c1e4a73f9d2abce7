// The comparison operators. Unlike the order of a sort, they compare a number with text as text.
import { isNumeric, magnitude } from "./numbers.js";
import { refuse } from "./operands.js";
import { collate, compareNumbers, compareText } from "./ordering.js";
import { scalarText } from "./scalar-text.js";
import {
  checkDepth,
  ErrorValue,
  FunctionValue,
  isCollection,
  type Numeric,
  typeName,
  type Value,
} from "./value.js";

export function equal(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return a === b;
  if (typeof a === "string" && typeof b === "string") return a === b;
  return isComparable(a) && isComparable(b) ? isSame(a, b, 0) : incomparable("==", a, b);
}

export function notEqual(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return a !== b;
  if (typeof a === "string" && typeof b === "string") return a !== b;
  return isComparable(a) && isComparable(b) ? !isSame(a, b, 0) : incomparable("!=", a, b);
}

export function less(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return a < b;
  return hasOrder(a, b) ? order(a, b) < 0 : incomparable("<", a, b);
}

export function lessOrEqual(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return a <= b;
  return hasOrder(a, b) ? order(a, b) <= 0 : incomparable("<=", a, b);
}

export function greater(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return a > b;
  return hasOrder(a, b) ? order(a, b) > 0 : incomparable(">", a, b);
}

export function greaterOrEqual(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") return a >= b;
  return hasOrder(a, b) ? order(a, b) >= 0 : incomparable(">=", a, b);
}

/** `<=>`, which falls back on the order of a sort where `<` and `>` are both false. */
export function threeWay(a: Value, b: Value): Value {
  if (isNumeric(a) && isNumeric(b)) return compareNumbers(a, b);
  if (!hasOrder(a, b)) return incomparable("<=>", a, b);
  const sign = order(a, b);
  return Math.sign(Number.isNaN(sign) ? collate(a, b) : sign);
}

/** Negative, zero or positive; NaN for values that are neither less, equal nor greater. */
function order(a: Value, b: Value): number {
  if (isNumeric(a) && isNumeric(b)) {
    const left = magnitude(a);
    const right = magnitude(b);
    if (left < right) return -1;
    if (left > right) return 1;
    return left <= right ? 0 : NaN;
  }
  if (isTextual(a) && isTextual(b)) return compareText(scalarText(a), scalarText(b));
  if (typeof a === "boolean" && typeof b === "boolean") return Number(a) - Number(b);
  if (Buffer.isBuffer(a) && Buffer.isBuffer(b)) return a.compare(b);
  return a === null || b === null ? Number(a === null) - Number(b === null) : NaN;
}

function isSame(a: Value, b: Value, depth: number): boolean {
  checkDepth(depth);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((element, at) => isSame(element, b[at], depth + 1));
  }
  if (a instanceof Map && b instanceof Map) {
    return (
      a.size === b.size &&
      Array.from(a).every(([key, inner]) => b.has(key) && isSame(inner, b.get(key), depth + 1))
    );
  }
  return a === b || order(a, b) === 0;
}

function isTextual(value: Value): value is string | Numeric {
  return typeof value === "string" || isNumeric(value);
}

function isComparable(value: Value): boolean {
  return value !== undefined && !(value instanceof ErrorValue || value instanceof FunctionValue);
}

function hasOrder(a: Value, b: Value): boolean {
  return isComparable(a) && isComparable(b) && !(isCollection(a) && typeName(a) === typeName(b));
}

function incomparable(operator: string, a: Value, b: Value): Value {
  const hasError = a instanceof ErrorValue || b instanceof ErrorValue;
  return !hasError && (a === undefined || b === undefined) ? undefined : refuse(operator, a, b);
}
