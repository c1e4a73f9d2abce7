// CSV and TSV. One pass lists the delimiters, and a second one walks that list line by line.
import { byteAt, copy, CR, FAILED, LF, QUOTE } from "../bytes";
import { DELIMITERS } from "../memory";
import { listDelimiters } from "./delimiters";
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
 * Takes lines of `width` fields. `special` is the quote of RFC 4180, or else a character that ends
 * the scan, as does a line that starts with the byte `comment`.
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
    let end: i32;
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

/** Takes the entry of a field's first special character, and gives that of the field's end. */
function addSpecialField(field: i32, start: i32, entry: i32, length: i32): i32 {
  const at = load<i32>(entry);
  if (byteAt(at) !== QUOTE) return FAILED;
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
