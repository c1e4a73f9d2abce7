// Most JSON records differ from the one before only in their values. A template is the text of such
// a record without those, and comparing it is much quicker than parsing it again.
import { areEqual, byteAt, CLOSE_BRACE, COLON, COMMA, FAILED, OPEN_BRACE } from "../bytes";
import { linesPassed, setLinesPassed, skipSpace, skipValue } from "../json-syntax";
import { MAX_PLACEHOLDERS, TEMPLATE } from "../memory";
import { addValue } from "./json-values";
import { addRecord, fieldCount, setField } from "./results";

/**
 * A placeholder stands for a value that is no object. It is four ints: the start and the length of
 * the text before it, and the two below. One more placeholder holds the text after the last value.
 */
const PLACEHOLDER_SIZE: i32 = 16;

/** If the value is the first in a nested object: how far before it that field starts. */
const OPENS_AT: i32 = 8;

/** If the value is the last of its field: how far after it that ends. Otherwise it is negative. */
const CLOSES_AT: i32 = 12;

/** The address of the last placeholder, or 0 if there is no template. */
let ending: i32 = 0;
let lineEndsInTemplate: i32 = 0;

export function dropTemplate(): void {
  ending = 0;
}

/** Takes an object that has been checked. None is made if that has too many values, or holds `{}`. */
export function makeTemplate(start: i32, end: i32): void {
  const line = linesPassed;
  ending = 0;
  lineEndsInTemplate = 0;
  addPlaceholders(start, end);
  setLinesPassed(line);
}

function addPlaceholders(start: i32, end: i32): void {
  let next = TEMPLATE;
  let valueEnd = start;
  let depth = 0;
  let fieldStart = FAILED;
  let previous = 0;
  for (let at = start; at < end; at = at < end ? skipGap(at) : at) {
    const code = byteAt(at);
    if (code === OPEN_BRACE) {
      if (++depth === 2) fieldStart = at;
      at++;
    } else if (code === CLOSE_BRACE) {
      if (previous === OPEN_BRACE) return;
      at++;
      if (--depth === 1) store<i32>(next - PLACEHOLDER_SIZE, at - valueEnd, CLOSES_AT);
    } else if (code === COMMA || code === COLON) {
      at++;
    } else if (previous !== COLON) {
      at = skipValue(at, 0);
    } else {
      if (next === TEMPLATE + PLACEHOLDER_SIZE * MAX_PLACEHOLDERS) return;
      setTextBefore(next, valueEnd, at);
      store<i32>(next, fieldStart === FAILED ? 0 : at - fieldStart, OPENS_AT);
      store<i32>(next, depth === 1 ? 0 : FAILED, CLOSES_AT);
      next += PLACEHOLDER_SIZE;
      fieldStart = FAILED;
      at = valueEnd = skipValue(at, 0);
    }
    previous = code;
  }
  setTextBefore(next, valueEnd, end);
  ending = next;
}

function skipGap(start: i32): i32 {
  setLinesPassed(0);
  const end = skipSpace(start);
  lineEndsInTemplate += linesPassed;
  return end;
}

function setTextBefore(placeholder: i32, start: i32, end: i32): void {
  store<i32>(placeholder, start, 0);
  store<i32>(placeholder, end - start, 4);
}

function hasTextBefore(placeholder: i32, at: i32): bool {
  return inline.always(areEqual(load<i32>(placeholder, 0), at, load<i32>(placeholder, 4)));
}

/** Adds the object that starts here if it fits the template, and gives the position after it. */
export function addByTemplate(start: i32): i32 {
  const last = ending;
  if (last === 0) return FAILED;
  const line = linesPassed;
  let field = fieldCount;
  let fieldStart = 0;
  let at = start;
  for (let placeholder = TEMPLATE; placeholder < last; placeholder += PLACEHOLDER_SIZE) {
    if (!inline.always(hasTextBefore(placeholder, at))) return FAILED;
    at += load<i32>(placeholder, 4);
    const closesAt = load<i32>(placeholder, CLOSES_AT);
    if (closesAt === 0) {
      at = inline.always(addValue(field++, at));
    } else {
      const opensAt = load<i32>(placeholder, OPENS_AT);
      if (opensAt > 0) fieldStart = at - opensAt;
      at = inline.always(skipValue(at, 2));
      if (closesAt > 0) setField(field++, fieldStart, at + closesAt);
    }
    if (at === FAILED) return FAILED;
  }
  if (!inline.always(hasTextBefore(last, at))) return FAILED;
  const end = at + load<i32>(last, 4);
  inline.always(addRecord(start, end, line, field));
  setLinesPassed(linesPassed + lineEndsInTemplate);
  return end;
}
