// Finds one member of a JSON object that has been checked.
import { areEqual, BACKSLASH, byteAt, COMMA, FAILED, QUOTE } from "./bytes";
import { plainTextEnd, skipColon, skipSpace, skipValue } from "./json-syntax";
import { KEY, MEMBER_END } from "./memory";

/** The object has no such member. No member can start at 0. */
const ABSENT: i32 = 0;

/**
 * Gives the start of the value for the key at `KEY`, and stores its end at `MEMBER_END`. It fails if
 * any name has an escape.
 */
export function findMember(objectStart: i32, keyLength: i32): i32 {
  let found = ABSENT;
  let at = skipSpace(objectStart + 1);
  while (byteAt(at) === QUOTE) {
    const nameEnd = inline.always(plainTextEnd(at + 1));
    if (byteAt(nameEnd) === BACKSLASH) return FAILED;
    const start = inline.always(skipColon(nameEnd + 1));
    const end = inline.always(skipValue(start, 1));
    if (end === FAILED) return FAILED;
    // Of two members with one name, the last counts.
    if (nameEnd - at - 1 === keyLength && inline.always(areEqual(KEY, at + 1, keyLength))) {
      found = start;
      store<i32>(MEMBER_END, end);
    }
    at = inline.always(skipSpace(end));
    if (byteAt(at) === COMMA) at = inline.always(skipSpace(at + 1));
  }
  return found;
}
