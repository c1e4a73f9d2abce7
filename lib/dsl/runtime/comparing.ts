// Notices a field that is compared with a number while it holds text, such as `NA` or `09`.
// The two are then compared as text, which is seldom what the program means.
import { isNumeric, toDouble } from "../../values/numbers.js";
import type { Value } from "../../values/value.js";

const EQUALITY = ["==", "!="];
const ORDER = ["<", "<=", ">", ">=", "<=>"];

type Check = (left: Value, right: Value) => void;

export function isComparison(operator: string): boolean {
  return EQUALITY.includes(operator) || ORDER.includes(operator);
}

/** `fields` has the name of each operand that is a field. */
export function operandCheck(
  operator: string,
  fields: readonly (string | undefined)[],
  notNumber: (field: string, text: string) => void,
): Check {
  const isEquality = EQUALITY.includes(operator);
  return (left, right) => {
    const [field, text, other] =
      typeof left === "string" ? [fields[0], left, right] : [fields[1], right, left];
    if (field === undefined || typeof text !== "string" || !isNumeric(other)) return;
    // That `NA` is not 9 is the right answer. That `09` is not 9 is a surprise.
    if (!isEquality || Number(text) === toDouble(other)) notNumber(field, text);
  };
}

/** It is small and takes its functions as arguments, so that V8 inlines all of it at each call. */
export function compareChecked(
  left: Value,
  right: Value,
  compare: (left: Value, right: Value) => Value,
  check: Check,
): Value {
  if ((typeof left === "string") !== (typeof right === "string")) check(left, right);
  return compare(left, right);
}
