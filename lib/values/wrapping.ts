// The dot operators, under which ints wrap around at 64 bits and never turn into floats.
import { areSafe, negate } from "./arithmetic.js";
import { float, int, isInt, isNumeric, toBigInt, toDouble } from "./numbers.js";
import { type OperandRules, SKIP_ABSENT, SKIP_MISSING, withNonNumber } from "./operands.js";
import { ErrorValue, type Value } from "./value.js";

/** The int with the lowest 64 bits of an integer. */
export function wrap(exact: bigint): number | bigint {
  return int(BigInt.asIntN(64, exact));
}

function wrapping(
  operator: string,
  rules: OperandRules,
  onDoubles: (a: number, b: number) => number,
  onBigInts: (a: bigint, b: bigint) => bigint,
): (a: Value, b: Value) => Value {
  return (a, b) => {
    if (!isNumeric(a) || !isNumeric(b)) return withNonNumber(operator, a, b, rules);
    const result = onDoubles(toDouble(a), toDouble(b));
    if (!isInt(a) || !isInt(b)) return float(result);
    if (!Number.isFinite(result)) return new ErrorValue(`${operator} cannot divide an int by zero`);
    const whole = Math.trunc(result) + 0;
    if (areSafe(toDouble(a), toDouble(b), whole)) return whole;
    return wrap(onBigInts(toBigInt(a), toBigInt(b)));
  };
}

export const wrappingAdd = wrapping(
  ".+",
  SKIP_MISSING,
  (a, b) => a + b,
  (a, b) => a + b,
);

export const wrappingSubtract = wrapping(
  ".-",
  { absentLeft: negate, emptyLeft: negate, skipsNull: true },
  (a, b) => a - b,
  (a, b) => a - b,
);

export const wrappingMultiply = wrapping(
  ".*",
  SKIP_MISSING,
  (a, b) => a * b,
  (a, b) => a * b,
);

/** The quotient of ints is rounded toward zero. */
export const wrappingDivide = wrapping(
  "./",
  SKIP_ABSENT,
  (a, b) => a / b,
  (a, b) => a / b,
);
