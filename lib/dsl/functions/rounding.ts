// The math functions that give ints for ints.
import { negate } from "../../values/arithmetic.js";
import { maximum, minimum } from "../../values/extremes.js";
import {
  float,
  int,
  isInt,
  isNumeric,
  toBigInt,
  toDouble,
  withoutSpelling,
} from "../../values/numbers.js";
import { ABSENT_IS_ZERO, withNonNumber, withOneNonNumber } from "../../values/operands.js";
import { ErrorValue, isCollection, type Numeric, type Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

function keepingType(
  name: string,
  onFloat: (x: number) => number,
  onInt: (x: Numeric) => Value = withoutSpelling,
): Implementation {
  return (x) => {
    if (!isNumeric(x)) return withOneNonNumber(name, x);
    return isInt(x) ? onInt(x) : float(onFloat(toDouble(x)));
  };
}

/** Halves go away from zero, where `Math.round` takes them up. */
function round(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

function sign(x: Numeric): number {
  return Math.sign(toDouble(x)) + 0;
}

function roundToMultiple(x: Value, step: Value): Value {
  if (!isNumeric(x) || !isNumeric(step)) return withNonNumber("roundm", x, step, ABSENT_IS_ZERO);
  const rounded = round(toDouble(x) / toDouble(step)) * toDouble(step);
  if (!isInt(x) || !isInt(step)) return float(rounded);
  if (toDouble(step) === 0) return new ErrorValue("roundm cannot round to a multiple of 0");
  // Below 2^52 the quotient of doubles is exact enough to tell a half from what is near it.
  if (Math.abs(toDouble(x)) < 2 ** 52 && Number.isSafeInteger(rounded)) return rounded + 0;
  const size = toBigInt(step) * BigInt(sign(step));
  const half = (size / 2n) * BigInt(sign(x));
  return int(((toBigInt(x) + half) / size) * size);
}

function extremeOf(pick: (a: Value, b: Value) => Value): Implementation {
  return (...values) => {
    let best: Value;
    for (const value of values) best = pick(best, value);
    // With no value at all to choose from, as in `min([])`, the result is empty.
    return best === undefined && values.every(isCollection) ? "" : best;
  };
}

export const roundingFunctions: FunctionDefinition[] = [
  {
    name: "abs",
    class: "math",
    arity: 1,
    help: "A number without its sign.",
    examples: [["abs(-4.5)", "4.5"]],
    call: keepingType("abs", Math.abs, (x) => (sign(x) < 0 ? negate(x) : withoutSpelling(x))),
  },
  {
    name: "sgn",
    class: "math",
    arity: 1,
    help: "Gives -1, 0 or 1 as a number is below, at or above zero.",
    examples: [["sgn(-8)", "-1"]],
    call: keepingType("sgn", sign, sign),
  },
  {
    name: "ceil",
    class: "math",
    arity: 1,
    help: "Rounds up to a whole number.",
    examples: [["ceil(3.2)", "4"]],
    call: keepingType("ceil", Math.ceil),
  },
  {
    name: "floor",
    class: "math",
    arity: 1,
    help: "Rounds down to a whole number.",
    examples: [["floor(-3.2)", "-4"]],
    call: keepingType("floor", Math.floor),
  },
  {
    name: "round",
    class: "math",
    arity: 1,
    help: "Rounds to the closest whole number, and halves away from zero.",
    examples: [["round(-2.5)", "-3"]],
    call: keepingType("round", round),
  },
  {
    name: "roundm",
    class: "math",
    arity: 2,
    help: "Rounds the first number to the closest multiple of the second.",
    examples: [["roundm(1730, 500)", "1500"]],
    call: roundToMultiple,
  },
  {
    name: "min",
    class: "math",
    arity: [0, Infinity],
    help: "The least of the arguments, looking inside maps and arrays. Numbers come first, then booleans, empty and text. Absent and null are left out.",
    examples: [['min(7, [4, 9], "two")', "4"]],
    call: extremeOf(minimum),
  },
  {
    name: "max",
    class: "math",
    arity: [0, Infinity],
    help: "The greatest of the arguments, in the order that `min` uses, and likewise looking inside maps and arrays.",
    examples: [
      ["max(7, [4, 9])", "9"],
      ['max(7, "two")', '"two"'],
    ],
    call: extremeOf(maximum),
  },
];
