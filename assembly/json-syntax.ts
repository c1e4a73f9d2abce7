// Checks JSON text and steps over it. Each function gives the position after what it took, or
// FAILED. The zeros after the input are no JSON, so text that is cut off fails too.
import {
  BACKSLASH,
  BACKSPACE,
  byteAt,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  CR,
  digitBits,
  digitsEnd,
  equalTo,
  FAILED,
  FORM_FEED,
  LF,
  LOWER_A,
  LOWER_B,
  LOWER_CASE,
  LOWER_E,
  LOWER_F,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  LOWER_U,
  MINUS,
  NINE,
  OPEN_BRACE,
  OPEN_BRACKET,
  PLUS,
  POINT,
  QUOTE,
  SLASH,
  SPACE,
  TAB,
  ZERO,
} from "./bytes";

/** Deeper values are left to JavaScript, which has the limit that users see. */
const MAX_DEPTH: i32 = 64;

/** The first four letters of these words, as little-endian ints. */
const TRUE: i32 = 0x65757274;
const NULL: i32 = 0x6c6c756e;
const FALS: i32 = 0x736c6166;

/** The line ends that `skipSpace` has passed. */
export let linesPassed: i32 = 0;

export function setLinesPassed(count: i32): void {
  linesPassed = count;
}

export function isCollection(lead: i32): bool {
  return lead === OPEN_BRACE || lead === OPEN_BRACKET;
}

export function skipSpace(start: i32): i32 {
  let at = start;
  for (let code = byteAt(at); code <= SPACE; code = byteAt(++at)) {
    if (code === LF) linesPassed++;
    else if (code === CR) linesPassed += i32(byteAt(at + 1) !== LF);
    else if (code !== SPACE && code !== TAB) break;
  }
  return at;
}

/** A bit for each of sixteen bytes that cannot stand in a string as it is. */
export function stringStops(bytes: v128): i32 {
  const isControl = i8x16.le_u(bytes, i8x16.splat(<i8>(SPACE - 1)));
  const isSyntax = v128.or(equalTo(bytes, QUOTE), equalTo(bytes, BACKSLASH));
  return i8x16.bitmask(v128.or(isControl, isSyntax));
}

/** The position of the first quote, backslash or control character from here on. */
export function plainTextEnd(start: i32): i32 {
  let at = start;
  let stops = inline.always(stringStops(v128.load(at)));
  while (stops === 0) {
    at += 16;
    stops = inline.always(stringStops(v128.load(at)));
  }
  return at + ctz(stops);
}

/** The character that a backslash and this letter stand for. */
export function unescaped(letter: i32): i32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return letter;
  if (letter === LOWER_N) return LF;
  if (letter === LOWER_T) return TAB;
  if (letter === LOWER_R) return CR;
  if (letter === LOWER_B) return BACKSPACE;
  return letter === LOWER_F ? FORM_FEED : FAILED;
}

/** The UTF-16 unit that an escape such as `\u00e9` stands for. */
export function escapedUnit(at: i32): i32 {
  if (byteAt(at) !== BACKSLASH || byteAt(at + 1) !== LOWER_U) return FAILED;
  let unit = 0;
  for (let offset = 2; offset < 6; offset++) {
    const code = byteAt(at + offset);
    const letter = code | LOWER_CASE;
    if (code >= ZERO && code <= NINE) unit = 16 * unit + code - ZERO;
    else if (letter >= LOWER_A && letter <= LOWER_F) unit = 16 * unit + letter - LOWER_A + 10;
    else return FAILED;
  }
  return unit;
}

export function skipString(start: i32): i32 {
  if (byteAt(start) !== QUOTE) return FAILED;
  let at = inline.always(plainTextEnd(start + 1));
  while (byteAt(at) === BACKSLASH) {
    if (unescaped(byteAt(at + 1)) === FAILED && escapedUnit(at) === FAILED) return FAILED;
    at = plainTextEnd(at + 2);
  }
  return byteAt(at) === QUOTE ? at + 1 : FAILED;
}

/** Steps over a number without its exponent. */
export function skipDecimal(start: i32): i32 {
  // Most numbers fit one vector, and their end is then known without waiting for another load.
  const bytes = v128.load(start);
  const sign = i32(byteAt(start) === MINUS);
  const others = ~(inline.always(digitBits(bytes)) | sign);
  const point = ctz(others);
  const end = ctz(others ^ (others & -others & i8x16.bitmask(equalTo(bytes, POINT))));
  const hasLeadingZero = byteAt(start + sign) === ZERO && point > sign + 1;
  if (end < 16 && point > sign && end !== point + 1 && !hasLeadingZero) return start + end;
  return skipLongDecimal(start);
}

function skipLongDecimal(start: i32): i32 {
  const first = start + i32(byteAt(start) === MINUS);
  const point = digitsEnd(first);
  if (point === first || (byteAt(first) === ZERO && point > first + 1)) return FAILED;
  if (byteAt(point) !== POINT) return point;
  const end = digitsEnd(point + 1);
  return end > point + 1 ? end : FAILED;
}

export function skipNumber(start: i32): i32 {
  let at = inline.always(skipDecimal(start));
  if (at === FAILED || (byteAt(at) | LOWER_CASE) !== LOWER_E) return at;
  at++;
  if (byteAt(at) === PLUS || byteAt(at) === MINUS) at++;
  const end = digitsEnd(at);
  return end > at ? end : FAILED;
}

export function skipValue(start: i32, depth: i32): i32 {
  if (isCollection(byteAt(start))) return skipCollection(start, depth);
  return inline.always(skipScalar(start));
}

function skipScalar(start: i32): i32 {
  const lead = byteAt(start);
  if (lead === QUOTE) return inline.always(skipString(start));
  if (lead <= NINE) return inline.always(skipNumber(start));
  const word = load<i32>(start);
  if (word === TRUE || word === NULL) return start + 4;
  return word === FALS && byteAt(start + 4) === LOWER_E ? start + 5 : FAILED;
}

/** Steps from the end of a key to the start of its value. */
export function skipColon(start: i32): i32 {
  const at = inline.always(skipSpace(start));
  return byteAt(at) === COLON ? inline.always(skipSpace(at + 1)) : FAILED;
}

function skipCollection(start: i32, depth: i32): i32 {
  if (depth >= MAX_DEPTH) return FAILED;
  const isObject = byteAt(start) === OPEN_BRACE;
  const close = isObject ? CLOSE_BRACE : CLOSE_BRACKET;
  let at = inline.always(skipSpace(start + 1));
  if (byteAt(at) === close) return at + 1;
  for (;;) {
    if (isObject) {
      at = inline.always(skipString(at));
      if (at === FAILED) return FAILED;
      at = inline.always(skipColon(at));
      if (at === FAILED) return FAILED;
    }
    at = isCollection(byteAt(at)) ? skipCollection(at, depth + 1) : inline.always(skipScalar(at));
    if (at === FAILED) return FAILED;
    at = inline.always(skipSpace(at));
    if (byteAt(at) !== COMMA) break;
    at = inline.always(skipSpace(at + 1));
  }
  return byteAt(at) === close ? at + 1 : FAILED;
}
