// Makes a field of a JSON value.
import { BACKSLASH, byteAt, copy, FAILED, LOWER_U, put, QUOTE } from "../bytes";
import { escapedUnit, isCollection, plainTextEnd, skipValue, unescaped } from "../json-syntax";
import { noteCollection, setField, setUnescapedField, textLength } from "./results";

const HIGH_SURROGATES: i32 = 0xd800;
const LOW_SURROGATES: i32 = 0xdc00;
const SURROGATE_MASK: i32 = ~0x3ff;

/** Gives the position after the value. A string keeps its quotes, unless it has escapes. */
export function addValue(field: i32, start: i32): i32 {
  const lead = byteAt(start);
  let end: i32;
  if (lead === QUOTE) {
    end = inline.always(plainTextEnd(start + 1));
    if (byteAt(end++) !== QUOTE) return addEscapedString(field, start);
  } else {
    if (isCollection(lead)) noteCollection();
    end = inline.always(skipValue(start, 1));
  }
  setField(field, start, end);
  return end;
}

function addEscapedString(field: i32, start: i32): i32 {
  let to = textLength;
  let copied = start + 1;
  let at = plainTextEnd(copied);
  for (; byteAt(at) === BACKSLASH; at = plainTextEnd(copied)) {
    const isUnit = byteAt(at + 1) === LOWER_U;
    const point = isUnit ? escapedCodePoint(at) : unescaped(byteAt(at + 1));
    if (point === FAILED) return FAILED;
    to = putUtf8(copy(to, copied, at), point);
    copied = at + (!isUnit ? 2 : point > 0xffff ? 12 : 6);
  }
  if (byteAt(at) !== QUOTE) return FAILED;
  setUnescapedField(field, copy(to, copied, at));
  return at + 1;
}

/** A lone surrogate has no UTF-8, so it fails. */
function escapedCodePoint(at: i32): i32 {
  const unit = escapedUnit(at);
  if ((unit & SURROGATE_MASK) === LOW_SURROGATES) return FAILED;
  if ((unit & SURROGATE_MASK) !== HIGH_SURROGATES) return unit;
  const low = escapedUnit(at + 6);
  if ((low & SURROGATE_MASK) !== LOW_SURROGATES) return FAILED;
  return 0x10000 + ((unit - HIGH_SURROGATES) << 10) + low - LOW_SURROGATES;
}

function putUtf8(start: i32, point: i32): i32 {
  if (point < 0x80) return put(start, point);
  const followers = point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  let to = put(start, (0xff80 >> followers) | (point >> (6 * followers)));
  for (let shift = 6 * (followers - 1); shift >= 0; shift -= 6) {
    to = put(to, 0x80 | ((point >> shift) & 0x3f));
  }
  return to;
}
