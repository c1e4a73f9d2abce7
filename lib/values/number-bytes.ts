// The fast path of inference for text that is held as bytes.
import { MINUS, POINT, ZERO } from "./characters.js";
import { EXACT_DIGITS, POWERS_OF_TEN } from "./doubles.js";

/** The number that a range spells, if writing that number gives the same text again. */
export function readPlainNumber(bytes: Uint8Array, start: number, end: number): number | undefined {
  const isNegative = bytes[start] === MINUS;
  const first = isNegative ? start + 1 : start;
  if (end <= first || end - first > EXACT_DIGITS) return undefined;
  let digits = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >>> 0 <= 9) digits = digits * 10 + digit;
    else if (digit === POINT - ZERO && point === end) point = at;
    else return undefined;
  }
  if (point === first || (point > first + 1 && bytes[first] === ZERO)) return undefined;
  if (point === end) return isNegative ? -digits || undefined : digits;
  if (point === end - 1 || bytes[end - 1] === ZERO) return undefined;
  return (isNegative ? -digits : digits) / POWERS_OF_TEN[end - point - 1];
}
