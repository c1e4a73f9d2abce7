import { float, isInt, isNumeric, magnitude, toDouble } from "./numbers.js";
import { asResult, refuse } from "./operands.js";
import { collate } from "./ordering.js";
import { checkDepth, isCollection, type Value } from "./value.js";

/**
 * The smaller value: numbers come before booleans, then empty, then text. Absent and null lose to
 * anything, an error wins, and a collection stands for the least value in it.
 */
export function minimum(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const least = Math.min(a, b);
    if (!Number.isSafeInteger(least)) return least;
  }
  return asResult(extreme(-1, a, b, 0));
}

/** The larger value, by the rules of `minimum`. */
export function maximum(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const greatest = Math.max(a, b);
    if (!Number.isSafeInteger(greatest)) return greatest;
  }
  return asResult(extreme(1, a, b, 0));
}

type Direction = -1 | 1;

function extreme(direction: Direction, a: Value, b: Value, depth: number): Value {
  if (isNumeric(a) && isNumeric(b)) {
    if (!isInt(a) || !isInt(b)) {
      return float((direction < 0 ? Math.min : Math.max)(toDouble(a), toDouble(b)));
    }
    return (direction < 0 ? magnitude(a) < magnitude(b) : magnitude(a) > magnitude(b)) ? a : b;
  }
  if (isCollection(a)) return extreme(direction, extremeIn(direction, a.values(), depth), b, depth);
  if (isCollection(b)) return extreme(direction, a, extremeIn(direction, b.values(), depth), depth);
  if (b === undefined) return a;
  if (a === undefined || a === null) return b;
  if (b === null) return a;
  if (!isOrdered(a) || !isOrdered(b)) return refuse(direction < 0 ? "min" : "max", a, b);
  return collate(a, b) * direction > 0 ? a : b;
}

function extremeIn(direction: Direction, values: Iterable<Value>, depth: number): Value {
  checkDepth(depth);
  let best: Value;
  for (const value of values) best = extreme(direction, best, value, depth + 1);
  return best;
}

function isOrdered(value: Value): boolean {
  return typeof value !== "object" || isNumeric(value);
}
