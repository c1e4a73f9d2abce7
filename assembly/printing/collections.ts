// Prints a JSON object or array from its checked text, laid out as lib/text/json-text.ts does.
import {
  BACKSLASH,
  byteAt,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  copy,
  FAILED,
  LF,
  LOWER_U,
  OPEN_BRACE,
  put,
  QUOTE,
  SLASH,
  SPACE,
} from "../bytes";
import { isCollection, plainTextEnd, skipColon, skipSpace, skipValue } from "../json-syntax";
import { KEY_HASHES, MAX_KEYS, OUTPUT_LIMIT } from "../memory";

/** The position after the nested value that was printed last. */
let valueEnd: i32 = 0;

/**
 * `depth` is that of the indentation, or 0 to stay on one line. `keyCount` is the number of hashes
 * that the objects around this one have stored.
 */
export function printCollection(first: i32, start: i32, depth: i32, keyCount: i32): i32 {
  const isObject = byteAt(start) === OPEN_BRACE;
  const close = isObject ? CLOSE_BRACE : CLOSE_BRACKET;
  let to = put(first, byteAt(start));
  let at = skipSpace(start + 1);
  const isStacked = depth > 0 && byteAt(at) !== close && (isObject || holdsCollection(at));
  let keys = keyCount;
  for (let isFirst = true; byteAt(at) !== close; isFirst = false) {
    if (to > OUTPUT_LIMIT) return FAILED;
    if (!isFirst) {
      to = put(to, COMMA);
      at = skipSpace(at + 1);
    }
    if (isStacked) to = startLine(to, depth + 1);
    else if (!isFirst) to = put(to, SPACE);
    if (isObject) {
      to = copyScalar(to, at);
      if (to === FAILED || !addKey(at, valueEnd, keyCount, keys++)) return FAILED;
      to = put(put(to, COLON), SPACE);
      at = skipColon(valueEnd);
    }
    if (isCollection(byteAt(at))) to = printCollection(to, at, depth > 0 ? depth + 1 : 0, keys);
    else to = copyScalar(to, at);
    if (to === FAILED) return FAILED;
    at = skipSpace(valueEnd);
  }
  valueEnd = at + 1;
  return put(isStacked ? startLine(to, depth) : to, close);
}

/** Takes the first element of an array. */
function holdsCollection(first: i32): bool {
  let at = first;
  while (!isCollection(byteAt(at))) {
    at = skipSpace(skipValue(at, 0));
    if (byteAt(at) !== COMMA) return false;
    at = skipSpace(at + 1);
  }
  return true;
}

function startLine(first: i32, depth: i32): i32 {
  let to = put(first, LF);
  for (let level = 0; level < depth; level++) to = put(put(to, SPACE), SPACE);
  return to;
}

/** A string fails if it has an escape that would be written in another way. */
function copyScalar(to: i32, start: i32): i32 {
  if (byteAt(start) === QUOTE) {
    let at = plainTextEnd(start + 1);
    for (; byteAt(at) === BACKSLASH; at = plainTextEnd(at + 2)) {
      if (byteAt(at + 1) === LOWER_U || byteAt(at + 1) === SLASH) return FAILED;
    }
    valueEnd = at + 1;
  } else {
    valueEnd = skipValue(start, 0);
  }
  return copy(to, start, valueEnd);
}

/** Stores a hash of a key. It is false if the object may have that key twice, and so lose a value. */
function addKey(start: i32, end: i32, firstKey: i32, index: i32): bool {
  if (index === MAX_KEYS) return false;
  let hash: u64 = 0;
  for (let at = start; at < end; at += 8) {
    const spareBits = <u64>(8 * max(at + 8 - end, 0));
    hash = rotl<u64>(hash, 23) * 0x9e3779b1 + (load<u64>(at) << spareBits);
  }
  for (let other = firstKey; other < index; other++) {
    if (load<u64>(8 * other, KEY_HASHES) === hash) return false;
  }
  store<u64>(8 * index, hash, KEY_HASHES);
  return true;
}
