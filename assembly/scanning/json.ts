// JSON objects that follow each other, or that are the elements of an array.
import { byteAt, CLOSE_BRACE, COMMA, FAILED, OPEN_BRACE } from "../bytes";
import { linesPassed, setLinesPassed, skipColon, skipSpace, skipString } from "../json-syntax";
import { addByTemplate, dropTemplate, makeTemplate } from "./json-template";
import { addValue } from "./json-values";
import {
  addRecord,
  fieldCount,
  noteNames,
  setName,
  setTextLength,
  textLength,
  skipKnownName,
  startScan,
  takeUpTo,
} from "./results";

/** How many objects have had the names of the one before, and yet have not fitted a template. */
let misfits: i32 = 0;

/** In an array, a comma comes before each object but perhaps the first. Names keep their quotes. */
export function scanJson(length: i32, isInList: bool, startsWithComma: bool): void {
  startScan(length);
  setLinesPassed(0);
  dropTemplate();
  let at = 0;
  for (let needsComma = startsWithComma; ; needsComma = isInList) {
    at = inline.always(skipSpace(at));
    if (needsComma) {
      if (byteAt(at) !== COMMA) return;
      at = inline.always(skipSpace(at + 1));
    }
    const line = linesPassed;
    const lengthBefore = textLength;
    let end = addByTemplate(at);
    if (end === FAILED) {
      setLinesPassed(line);
      setTextLength(lengthBefore);
      end = addObject(at);
      if (end === FAILED) return;
    }
    at = end;
    takeUpTo(at, linesPassed);
  }
}

function addObject(start: i32): i32 {
  if (byteAt(start) !== OPEN_BRACE) return FAILED;
  const line = linesPassed;
  let areAllKnown = true;
  let field = fieldCount;
  let at = start;
  do {
    const nameStart = inline.always(skipSpace(at + 1));
    at = inline.always(skipKnownName(field, nameStart));
    if (at === FAILED) {
      areAllKnown = false;
      at = skipString(nameStart);
      if (at === FAILED) return FAILED;
    }
    setName(field, nameStart, at);
    at = inline.always(skipColon(at));
    if (at === FAILED) return FAILED;
    at = inline.always(addValue(field++, at));
    if (at === FAILED) return FAILED;
    at = inline.always(skipSpace(at));
  } while (byteAt(at) === COMMA);
  if (byteAt(at) !== CLOSE_BRACE) return FAILED;

  if (noteNames(field, areAllKnown)) {
    dropTemplate();
    misfits = 0;
  } else if (popcnt(++misfits) === 1) {
    // Where nested names keep changing, templates are tried ever more rarely.
    makeTemplate(start, at + 1);
  }
  inline.always(addRecord(start, at + 1, line, field));
  return at + 1;
}
