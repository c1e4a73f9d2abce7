// The commonest operators first try two primitive numbers, which allocates nothing. All work in
// doubles, and turn to bigint only for ints past 2^53.
import { float, int, isInt, isNumeric, toBigInt, toDouble } from "./numbers.js";
import {
  ABSENT_IS_ZERO,
  type OperandRules,
  SKIP_MISSING,
  withNonNumber,
  withOneNonNumber,
} from "./operands.js";
import type { Numeric, Value } from "./value.js";

const { isInteger, isSafeInteger } = Number;

export function add(a: Numeric, b: Numeric): Numeric;
export function add(a: Value, b: Value): Value;
export function add(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (!isInteger(sum) || areSafe(a, b, sum)) return sum;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("+", a, b, SKIP_MISSING);
  const sum = toDouble(a) + toDouble(b);
  if (!isInt(a) || !isInt(b)) return float(sum);
  return areSafe(toDouble(a), toDouble(b), sum) ? sum : int(toBigInt(a) + toBigInt(b));
}

const SUBTRACTION: OperandRules = { ...SKIP_MISSING, emptyLeft: negate };

export function subtract(a: Numeric, b: Numeric): Numeric;
export function subtract(a: Value, b: Value): Value;
export function subtract(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (!isInteger(difference) || areSafe(a, b, difference)) return difference;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("-", a, b, SUBTRACTION);
  const difference = toDouble(a) - toDouble(b);
  if (!isInt(a) || !isInt(b)) return float(difference);
  return areSafe(toDouble(a), toDouble(b), difference)
    ? difference
    : int(toBigInt(a) - toBigInt(b));
}

export function negate(value: Value): Value {
  if (!isNumeric(value)) return withOneNonNumber("-", value);
  return isInt(value) ? subtract(0, value) : float(-toDouble(value));
}

/**
 * Miller decides whether a product of ints overflows by multiplying them as doubles. This is the
 * largest double below 2^63.
 */
const LARGEST_INT_PRODUCT = 2 ** 63 - 1024;

export function multiply(a: Numeric, b: Numeric): Numeric;
export function multiply(a: Value, b: Value): Value;
export function multiply(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b;
    // Adding zero turns -0, which no int is, into 0.
    if (!isInteger(product) || areSafe(a, b, product)) return product + 0;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("*", a, b, SKIP_MISSING);
  const product = toDouble(a) * toDouble(b);
  if (!isInt(a) || !isInt(b) || Math.abs(product) > LARGEST_INT_PRODUCT) return float(product);
  return isSafeInteger(product) ? product + 0 : int(toBigInt(a) * toBigInt(b));
}

const DIVISION: OperandRules = { ...ABSENT_IS_ZERO, skipsNull: true };

/** The quotient of ints is an int when it is exact. */
export function divide(a: Numeric, b: Numeric): Numeric;
export function divide(a: Value, b: Value): Value;
export function divide(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const quotient = a / b;
    if (!isInteger(quotient)) return quotient;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("/", a, b, DIVISION);
  const isExact = isIntDivision(a, b) && intModulo(a, b) === 0;
  return isExact ? floorDivide(a, b) : float(toDouble(a) / toDouble(b));
}

/** Divides and rounds down, as Python's `//` does. */
export function floorDivide(a: Value, b: Value): Value {
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("//", a, b, ABSENT_IS_ZERO);
  const quotient = Math.floor(toDouble(a) / toDouble(b));
  if (!isIntDivision(a, b)) return float(quotient);
  if (areSafe(toDouble(a), toDouble(b), quotient)) return quotient + 0;
  return int((toBigInt(a) - BigInt(intModulo(a, b))) / toBigInt(b));
}

/** The remainder of `floorDivide`, which has the sign of the divisor. */
export function modulo(a: Value, b: Value): Value {
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("%", a, b, ABSENT_IS_ZERO);
  if (isIntDivision(a, b)) return intModulo(a, b);
  const dividend = toDouble(a);
  const divisor = toDouble(b);
  if (isInt(a) && isInt(b)) return dividend / divisor;
  return float(dividend - divisor * Math.floor(dividend / divisor));
}

function isIntDivision(a: Numeric, b: Numeric): boolean {
  return isInt(a) && isInt(b) && toDouble(b) !== 0;
}

function intModulo(a: Numeric, b: Numeric): number | bigint {
  const dividend = toDouble(a);
  const divisor = toDouble(b);
  if (isSafeInteger(dividend) && isSafeInteger(divisor)) {
    const remainder = dividend % divisor;
    return remainder * divisor < 0 ? remainder + divisor : remainder + 0;
  }
  const modulus = toBigInt(b);
  return int(((toBigInt(a) % modulus) + modulus) % modulus);
}

/** A power of ints is an int when it is whole and fits 64 bits. */
export function power(a: Numeric, b: Numeric): Numeric;
export function power(a: Value, b: Value): Value;
export function power(a: Value, b: Value): Value {
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("**", a, b, ABSENT_IS_ZERO);
  const base = toDouble(a);
  const exponent = toDouble(b);
  const result = doublePower(base, exponent);
  if (!isInt(a) || !isInt(b) || (exponent < 0 && Math.abs(base) !== 1)) return float(result);
  if (base === -1) return intModulo(b, 2) === 0 ? 1 : -1;
  if (isSafeInteger(result)) return result;
  return Math.abs(result) <= 2 ** 63 ? int(toBigInt(a) ** toBigInt(b)) : result;
}

/**
 * Whole powers are computed by repeated squaring, which is exact for ints and agrees with Miller in
 * the last digit.
 */
function doublePower(base: number, exponent: number): number {
  if (base === 1) return 1;
  if (exponent !== (exponent | 0)) return base ** exponent;
  let product = 1;
  let square = base;
  for (let bits = Math.abs(exponent); bits > 0; bits >>>= 1) {
    if (bits & 1) product *= square;
    square *= square;
  }
  if (product === 0 || !Number.isFinite(product)) return base ** exponent;
  return exponent < 0 ? 1 / product : product;
}

/** Whether the operands and the result of an operation on ints are all exact as doubles. */
export function areSafe(a: number, b: number, result: number): boolean {
  return isSafeInteger(a) && isSafeInteger(b) && isSafeInteger(result);
}
