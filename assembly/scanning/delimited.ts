// CSV and TSV. One pass lists the delimiters, and a second one walks that list line by line.
import {
  BACKSLASH,
  byteAt,
  copy,
  CR,
  equalTo,
  FAILED,
  isLineEnd,
  LF,
  LOWER_N,
  LOWER_R,
  LOWER_T,
  put,
  QUOTE,
  TAB,
} from "../bytes";
import { DELIMITERS } from "../memory";
import {
  addRecord,
  fieldCount,
  setField,
  setIsolatedField,
  setSpecialField,
  setUnescapedField,
  skipLineEnd,
  startScan,
  takeUpTo,
  textLength,
} from "./results";

/** The line ends inside the quoted fields of the record at hand. */
let innerLineEnds: i32 = 0;

/**
 * Takes lines of `width` fields. `special` is the quote of RFC 4180 or the backslash of TSV. A line
 * that starts with the byte `comment` ends the scan.
 */
export function scanDelimited(
  length: i32,
  width: i32,
  separator: i32,
  special: i32,
  comment: i32,
): void {
  startScan(length);
  listDelimiters(length, separator, special);
  // This is the address of the next entry in the list.
  let next = DELIMITERS;
  let line = 0;
  let lineStart = 0;
  while (byteAt(lineStart) !== comment) {
    const nextField = fieldCount + width;
    let start = lineStart;
    let end = 0;
    let field = fieldCount;
    innerLineEnds = 0;
    do {
      end = load<i32>(next);
      if (byteAt(end) === special) {
        next = addSpecialField(field, start, next, length);
        if (next === FAILED) return;
        end = load<i32>(next);
      } else {
        inline.always(setField(field, start, end));
      }
      next += 4;
      start = end + 1;
    } while (++field < nextField && byteAt(end) === separator);

    const after = inline.always(skipLineEnd(end, length));
    if (field < nextField || after === FAILED) return;
    // The LF of a CRLF is in the list too.
    next += 4 * (after - start);
    inline.always(addRecord(lineStart, end, line, nextField));
    line += innerLineEnds + 1;
    takeUpTo(after, line);
    lineStart = after;
  }
}

/** The list ends with the length of the input, where there is a zero. */
function listDelimiters(length: i32, separator: i32, special: i32): void {
  let to = DELIMITERS;
  for (let block = 0; block < length; block += 64) {
    let bits =
      inline.always(delimitersAt(block, separator, special)) |
      (inline.always(delimitersAt(block + 16, separator, special)) << 16) |
      (inline.always(delimitersAt(block + 32, separator, special)) << 32) |
      (inline.always(delimitersAt(block + 48, separator, special)) << 48);
    const end = to + 4 * <i32>popcnt(bits);
    // Entries are written in fours, needed or not, which spares branches that are hard to predict.
    for (; to < end; to += 16) {
      store<i32>(to, block + <i32>ctz(bits), 0);
      bits &= bits - 1;
      store<i32>(to, block + <i32>ctz(bits), 4);
      bits &= bits - 1;
      store<i32>(to, block + <i32>ctz(bits), 8);
      bits &= bits - 1;
      store<i32>(to, block + <i32>ctz(bits), 12);
      bits &= bits - 1;
    }
    to = end;
  }
  store<i32>(to, length);
}

function delimitersAt(at: i32, separator: i32, special: i32): u64 {
  const bytes = v128.load(at);
  const isSyntax = v128.or(equalTo(bytes, separator), equalTo(bytes, special));
  return <u64>(<u32>i8x16.bitmask(v128.or(isSyntax, isLineEnd(bytes))));
}

/** Takes the entry of a field's first quote or backslash, and gives that of the field's end. */
function addSpecialField(field: i32, start: i32, entry: i32, length: i32): i32 {
  const at = load<i32>(entry);
  if (byteAt(at) === BACKSLASH) return addEscapedField(field, start, entry);
  if (at === start) return addQuotedField(field, entry, length);
  // A quote in the middle of a field is text.
  let next = entry;
  while (byteAt(load<i32>(next)) === QUOTE) next += 4;
  setSpecialField(field, start, load<i32>(next));
  return next;
}

function addQuotedField(field: i32, opening: i32, length: i32): i32 {
  const start = load<i32>(opening) + 1;
  let copied = start;
  let to = textLength;
  let next = opening + 4;
  let at = load<i32>(next);
  for (; at < length; next += 4, at = load<i32>(next)) {
    const code = byteAt(at);
    if (code !== QUOTE) {
      innerLineEnds += i32(code === CR || (code === LF && byteAt(at - 1) !== CR));
      continue;
    }
    if (byteAt(at + 1) !== QUOTE) break;
    to = copy(to, copied, at + 1);
    copied = at + 2;
    next += 4;
  }
  if (at === length || load<i32>(next + 4) !== at + 1) return FAILED;

  if (copied > start) setUnescapedField(field, copy(to, copied, at));
  else if (next > opening + 4) setSpecialField(field, start, at);
  else setIsolatedField(field, start, at);
  return next + 4;
}

/** Escapes other than those that a writer of TSV makes are left to JavaScript. */
function addEscapedField(field: i32, start: i32, entry: i32): i32 {
  let copied = start;
  let to = textLength;
  let next = entry;
  let at = load<i32>(next);
  for (; byteAt(at) === BACKSLASH; next += 4, at = load<i32>(next)) {
    let code = byteAt(at + 1);
    if (code === BACKSLASH) next += 4;
    else if (code === LOWER_T) code = TAB;
    else if (code === LOWER_N) code = LF;
    else if (code === LOWER_R) code = CR;
    else return FAILED;
    to = put(copy(to, copied, at), code);
    copied = at + 2;
  }
  setUnescapedField(field, copy(to, copied, at));
  return next;
}
