// DKVP: lines of pairs such as `a=1,b=2`.
import { byteAt, equalTo, FAILED, isLineEnd } from "../bytes";
import {
  addRecord,
  fieldCount,
  lastWidth,
  noteNewNames,
  recordCount,
  setField,
  setName,
  skipLineEnd,
  skipNameOf,
  startScan,
  takeUpTo,
} from "./results";

/** Takes lines in which every value has a name. One that starts with the byte `comment` ends the scan. */
export function scanPairs(length: i32, separator: i32, pairSeparator: i32, comment: i32): void {
  startScan(length);
  let lineStart = 0;
  while (byteAt(lineStart) !== comment) {
    const width = lastWidth();
    let hasNewNames = false;
    let field = fieldCount;
    let end = lineStart - 1;
    do {
      const start = end + 1;
      let nameEnd =
        field - width < fieldCount ? inline.always(skipNameOf(field - width, start)) : FAILED;
      if (nameEnd === FAILED || byteAt(nameEnd) !== pairSeparator) {
        hasNewNames = true;
        nameEnd = find(start, separator, pairSeparator);
        if (byteAt(nameEnd) !== pairSeparator) return;
      }
      end = inline.always(find(nameEnd + 1, separator, separator));
      setName(field, start, nameEnd);
      setField(field++, nameEnd + 1, end);
    } while (byteAt(end) === separator);

    const after = skipLineEnd(end, length);
    if (after === FAILED) return;
    if (hasNewNames || field - fieldCount !== width) noteNewNames();
    inline.always(addRecord(lineStart, end, recordCount, field));
    takeUpTo(after, recordCount);
    lineStart = after;
  }
}

/** The position of the next of two characters, of a line end, or of a zero as after the input. */
function find(start: i32, first: i32, second: i32): i32 {
  let at = start - 16;
  let bits: i32;
  do {
    at += 16;
    const bytes = v128.load(at);
    const isWanted = v128.or(equalTo(bytes, first), equalTo(bytes, second));
    bits = i8x16.bitmask(v128.or(isWanted, v128.or(isLineEnd(bytes), equalTo(bytes, 0))));
  } while (bits === 0);
  return at + ctz(bits);
}
