// Prints fields as JSON values.
import {
  BACKSLASH,
  BACKSPACE,
  byteAt,
  copy,
  CR,
  digitsEnd,
  FAILED,
  FORM_FEED,
  LF,
  LOWER_A,
  LOWER_B,
  LOWER_CASE,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_O,
  LOWER_R,
  LOWER_T,
  LOWER_X,
  MINUS,
  NINE,
  PLUS,
  POINT,
  put,
  QUOTE,
  TAB,
  ZERO,
} from "../bytes";
import { isCollection, skipDecimal, stringStops } from "../json-syntax";
import { printCollection } from "./collections";

/** Longer digits may be an int past 64 bits, which is written as a string. */
const LONGEST_NUMBER: i32 = 18;

/** Prints text as a number if Miller would infer one, and else as a string. */
export function printInferred(to: i32, start: i32, end: i32): i32 {
  const lead = byteAt(start);
  if (lead <= NINE && lead >= PLUS && start < end) {
    if (end - start <= LONGEST_NUMBER && inline.always(skipDecimal(start)) === end) {
      return inline.always(copy(to, start, end));
    }
    if (mayBeNumber(start, end)) return FAILED;
  }
  return inline.always(printString(to, start, end));
}

/** It is false for most dates, addresses and codes, and true for every spelling of a number. */
function mayBeNumber(start: i32, end: i32): bool {
  if (byteAt(start) === ZERO && end - start > 1 && digitsEnd(start) >= end) return false;
  let points = 0;
  for (let at = start; at < end; at++) {
    const code = byteAt(at);
    const letter = code | LOWER_CASE;
    if (code === PLUS || code === MINUS) {
      if (at > start && (byteAt(at - 1) | LOWER_CASE) !== LOWER_E) return false;
    } else if (code === POINT) {
      points++;
    } else if (code < ZERO || code > NINE) {
      const isHex = letter >= LOWER_A && letter <= LOWER_F;
      if (!isHex && letter !== LOWER_X && letter !== LOWER_O) return false;
    }
  }
  return points <= 1;
}

export function printString(first: i32, start: i32, end: i32): i32 {
  // The strings `{}` and `[]` may stand for collections.
  if (end - start === 2 && isCollection(byteAt(start))) return FAILED;
  let to = put(first, QUOTE);
  let at = start;
  while (at < end) {
    const bytes = v128.load(at);
    const length = min(end - at, 16);
    const plainLength = min(ctz(inline.always(stringStops(bytes))), length);
    v128.store(to, bytes);
    to += plainLength;
    at += plainLength;
    if (plainLength === length) continue;
    const letter = escapeLetter(byteAt(at++));
    if (letter === FAILED) return FAILED;
    to = put(put(to, BACKSLASH), letter);
  }
  return put(to, QUOTE);
}

function escapeLetter(code: i32): i32 {
  if (code === QUOTE || code === BACKSLASH) return code;
  if (code === LF) return LOWER_N;
  if (code === TAB) return LOWER_T;
  if (code === CR) return LOWER_R;
  if (code === BACKSPACE) return LOWER_B;
  return code === FORM_FEED ? LOWER_F : FAILED;
}

/** Prints a field that was read as JSON, and is no string with escapes. */
export function printJsonValue(to: i32, start: i32, end: i32, isMultiline: bool): i32 {
  const lead = byteAt(start);
  if (isCollection(lead)) return printCollection(to, start, isMultiline ? 1 : 0, 0);
  if (lead === QUOTE) return printString(to, start + 1, end - 1);
  return copy(to, start, end);
}
