// DKVP: lines of pairs such as `a=1,b=2`.
import { byteAt, FAILED } from "../bytes";
import { DELIMITERS } from "../memory";
import { listDelimiters } from "./delimiters";
import {
  addRecord,
  fieldCount,
  noteNames,
  recordCount,
  setField,
  setName,
  skipKnownName,
  skipLineEnd,
  startScan,
  takeUpTo,
} from "./results";

/** Takes lines in which every value has a name. One that starts with the byte `comment` ends the scan. */
export function scanPairs(length: i32, separator: i32, pairSeparator: i32, comment: i32): void {
  startScan(length);
  listDelimiters(length, separator, pairSeparator);
  // This is the address of the next entry in the list.
  let next = DELIMITERS;
  let lineStart = 0;
  while (byteAt(lineStart) !== comment) {
    let areAllKnown = true;
    let field = fieldCount;
    let end = lineStart - 1;
    do {
      const start = end + 1;
      const nameEnd = load<i32>(next);
      if (byteAt(nameEnd) !== pairSeparator) return;
      if (inline.always(skipKnownName(field, start)) !== nameEnd) areAllKnown = false;
      // Further pair separators are part of the value.
      do {
        next += 4;
        end = load<i32>(next);
      } while (byteAt(end) === pairSeparator);
      next += 4;
      inline.always(setName(field, start, nameEnd));
      inline.always(setField(field++, nameEnd + 1, end));
    } while (byteAt(end) === separator);

    const after = inline.always(skipLineEnd(end, length));
    if (after === FAILED) return;
    // The LF of a CRLF is in the list too.
    next += 4 * (after - end - 1);
    inline.always(noteNames(field, areAllKnown));
    inline.always(addRecord(lineStart, end, recordCount, field));
    takeUpTo(after, recordCount);
    lineStart = after;
  }
}
