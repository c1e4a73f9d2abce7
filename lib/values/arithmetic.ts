// Each operator first tries the case of two primitive numbers, which allocates nothing.
import { float, int, isInt, isNumeric, toBigInt, toDouble } from "./numbers.js";
import { ErrorValue, isCollection, isEmpty, type Numeric, unusable, type Value } from "./value.js";

const { isInteger, isSafeInteger } = Number;

export function add(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const sum = a + b;
    if (!isInteger(sum) || areSafe(a, b, sum)) return sum;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("+", a, b);
  return isInt(a) && isInt(b) ? int(toBigInt(a) + toBigInt(b)) : float(toDouble(a) + toDouble(b));
}

export function subtract(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const difference = a - b;
    if (!isInteger(difference) || areSafe(a, b, difference)) return difference;
  }
  if (isMissing(a) && isNumeric(b)) return subtract(0, b);
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("-", a, b);
  return isInt(a) && isInt(b) ? int(toBigInt(a) - toBigInt(b)) : float(toDouble(a) - toDouble(b));
}

/** Miller judges overflow by the product of the doubles; this is the last one below 2^63. */
const LARGEST_INT_PRODUCT = 2 ** 63 - 1024;

export function multiply(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const product = a * b;
    // Adding zero turns -0, which no int is, into 0.
    if (!isInteger(product) || areSafe(a, b, product)) return product + 0;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("*", a, b);
  const product = toDouble(a) * toDouble(b);
  const staysInt = isInt(a) && isInt(b) && Math.abs(product) <= LARGEST_INT_PRODUCT;
  return staysInt ? int(toBigInt(a) * toBigInt(b)) : float(product);
}

/** The quotient of ints is an int when it is exact. */
export function divide(a: Value, b: Value): Value {
  if (typeof a === "number" && typeof b === "number") {
    const quotient = a / b;
    if (!isInteger(quotient)) return quotient;
    if (areSafe(a, b, quotient) && a % b === 0) return quotient + 0;
  }
  if (!isNumeric(a) || !isNumeric(b)) return withNonNumber("/", a, b);
  return dividesExactly(a, b) ? int(toBigInt(a) / toBigInt(b)) : float(toDouble(a) / toDouble(b));
}

function dividesExactly(a: Numeric, b: Numeric): boolean {
  return isInt(a) && isInt(b) && toDouble(b) !== 0 && toBigInt(a) % toBigInt(b) === 0n;
}

function areSafe(a: number, b: number, result: number): boolean {
  return isSafeInteger(a) && isSafeInteger(b) && isSafeInteger(result);
}

function isMissing(value: Value): boolean {
  return value === undefined || isEmpty(value);
}

/** Miller's rule when an operand is not a number: absent and empty leave the other as it is. */
export function withNonNumber(operator: string, a: Value, b: Value): Value {
  if (isCollection(a) || isCollection(b)) return undefined;
  if (a instanceof ErrorValue) return a;
  if (b instanceof ErrorValue) return b;
  if (isMissing(a) && isMissing(b)) return b === undefined ? b : a;
  if (isMissing(a) && isNumeric(b)) return b;
  if (isMissing(b) && isNumeric(a)) return a;
  return unusable(operator, a, b);
}
