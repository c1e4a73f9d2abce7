// What operators give when an operand is not a number. The rules are Miller's, oddities included.
import { infer } from "./inference.js";
import { float, isFloat, isNumeric } from "./numbers.js";
import {
  ErrorValue,
  isCollection,
  isEmpty,
  Numeral,
  type Numeric,
  unusable,
  type Value,
} from "./value.js";

export interface OperandRules {
  /** The result for an absent left operand, given the right one. */
  readonly absentLeft: (right: Numeric) => Value;
  /**
   * The result for an empty left operand. If it is left out, an empty operand makes the result
   * empty.
   */
  readonly emptyLeft?: (right: Numeric) => Value;
  /** Whether JSON's null counts as absent, and not as a mistake. */
  readonly skipsNull?: boolean;
}

/**
 * Passes an operand on as the result. A string such as "5" that counted as a number becomes a true
 * number.
 */
export function asResult(operand: Value): Value {
  return operand instanceof Numeral && operand.isString ? infer(operand.text ?? "") : operand;
}

const zero = (number: Numeric): Value => (isFloat(number) ? float(0) : 0);

/** Absent, empty and null all leave the other operand as it is. */
export const SKIP_MISSING: OperandRules = {
  absentLeft: asResult,
  emptyLeft: asResult,
  skipsNull: true,
};

/** Absent leaves the other operand as it is. */
export const SKIP_ABSENT: OperandRules = { absentLeft: asResult };

/** An absent left operand makes the result zero. */
export const ABSENT_IS_ZERO: OperandRules = { absentLeft: zero };

export function withNonNumber(operator: string, a: Value, b: Value, rules: OperandRules): Value {
  if (isCollection(a) || isCollection(b)) return undefined;
  if (a instanceof ErrorValue) return a;
  if (b instanceof ErrorValue) return b;

  if (isNumeric(b)) {
    if (a === undefined || (a === null && rules.skipsNull)) return rules.absentLeft(b);
    if (a === "") return rules.emptyLeft ? rules.emptyLeft(b) : a;
  } else if (isNumeric(a)) {
    if (b === undefined || (b === null && rules.skipsNull)) return asResult(a);
    if (b === "") return rules.emptyLeft ? asResult(a) : b;
  } else if (isMissing(a) && isMissing(b)) {
    if (a === undefined || b === undefined) return undefined;
    if (rules.skipsNull || (a === "" && b === "")) return a;
  }
  return unusable(operator, a, b);
}

/** The result of a function of one number for any other operand. */
export function withOneNonNumber(operator: string, operand: Value): Value {
  if (isCollection(operand)) return undefined;
  return isMissing(operand) || operand instanceof ErrorValue
    ? operand
    : unusable(operator, operand);
}

/** The error for operands that cannot be used; an operand that is an error keeps its own reason. */
export function refuse(operation: string, ...operands: Value[]): ErrorValue {
  return (
    operands.find((operand) => operand instanceof ErrorValue) ?? unusable(operation, ...operands)
  );
}

export function isMissing(value: Value): value is "" | null | undefined {
  return value === undefined || isEmpty(value);
}
