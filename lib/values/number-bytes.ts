// The fast path of inference for text that is held as bytes.
import { MINUS, POINT, ZERO } from "./characters.js";
import { EXACT_DIGITS, POWERS_OF_TEN } from "./doubles.js";

/** So many digits fit an int of 32 bits, in which they add up much faster than in a double. */
const INT_DIGITS = 9;

/**
 * The value of a short decimal such as `-1.50`, or else NaN. It has no leading zeros and is not
 * minus zero, so only zeros after the point can make it differ from how its value is written.
 */
export function readDecimal(bytes: Uint8Array, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  if (end - first > EXACT_DIGITS) return NaN;
  let point = end;
  let digits = 0;
  let at = first;
  for (const stop = Math.min(end, first + INT_DIGITS); at < stop; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) digits = (Math.imul(digits, 10) + digit) | 0;
    else if (digit === POINT - ZERO && point === end) point = at;
    else return NaN;
  }
  let value = digits;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) value = 10 * value + digit;
    else if (digit === POINT - ZERO && point === end) point = at;
    else return NaN;
  }
  const hasLeadingZero = bytes[first] === ZERO && point > first + 1;
  if (point <= first || point === end - 1 || hasLeadingZero) return NaN;
  if (point < end) value /= POWERS_OF_TEN[end - point - 1];
  return isNegative ? -value || NaN : value;
}
