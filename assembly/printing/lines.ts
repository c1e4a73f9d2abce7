// The fields of CSV and the other formats that have a record on each line.
import { byteAt, copy, equalTo, FAILED, put, QUOTE } from "../bytes";
import { SPECIAL_CHARACTERS } from "./layout";

/** Text with a special character is put in quotes if `canQuote`, and fails otherwise. */
export function printLineField(to: i32, start: i32, end: i32, canQuote: bool): i32 {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    if (ctz(inline.always(specialBits(bytes))) < min(end - at, 16)) {
      return canQuote ? printQuoted(to, start, end) : FAILED;
    }
    v128.store(to + at - start, bytes);
  }
  return to + end - start;
}

/** A bit for each special character among sixteen, found by looking up both halves of each byte. */
function specialBits(bytes: v128): i32 {
  const bitOfHighHalf = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const byLow = i8x16.swizzle(v128.load(SPECIAL_CHARACTERS), v128.and(bytes, i8x16.splat(0xf)));
  const byHigh = i8x16.swizzle(bitOfHighHalf, i8x16.shr_u(bytes, 4));
  return ~i8x16.bitmask(equalTo(v128.and(byLow, byHigh), 0));
}

function printQuoted(first: i32, start: i32, end: i32): i32 {
  let to = put(first, QUOTE);
  for (let at = start; at < end;) {
    const plainLength = min(ctz(i8x16.bitmask(equalTo(v128.load(at), QUOTE))), 16);
    const plainEnd = min(at + plainLength, end);
    to = copy(to, at, plainEnd);
    at = plainEnd;
    if (at < end && byteAt(at) === QUOTE) {
      to = put(put(to, QUOTE), QUOTE);
      at++;
    }
  }
  return put(to, QUOTE);
}
