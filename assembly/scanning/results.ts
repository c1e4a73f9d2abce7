// What a scan has found. Every scanner takes whole records from the start of the input, and stops
// before the first one that is cut off, bad or unusual.
import { areEqual, byteAt, CR, FAILED, LF } from "../bytes";
import { BOUNDS, NAMES, NEW_NAMES, PADDING, RECORDS } from "../memory";

export let recordCount: i32 = 0;
export let fieldCount: i32 = 0;
export let newNamesCount: i32 = 0;

/** The position after the last record, and the line ends before that position. */
export let taken: i32 = 0;
export let lineEnds: i32 = 0;

/** The length of the input with the unescaped text that follows it. */
export let textLength: i32 = 0;

/** Whether some fields cannot be copied in one piece with their neighbours. */
export let hasGaps: bool = false;

export let hasCollections: bool = false;

/** The first field and the width of the last record that brought new names. */
let namedField: i32 = 0;
let namedWidth: i32 = 0;

export function startScan(length: i32): void {
  memory.fill(length, 0, PADDING);
  textLength = length + PADDING;
  recordCount = fieldCount = newNamesCount = taken = lineEnds = namedWidth = 0;
  hasGaps = hasCollections = false;
}

export function setField(field: i32, start: i32, end: i32): void {
  store<i32>(8 * field, start, BOUNDS);
  store<i32>(8 * field, end, BOUNDS + 4);
}

/** For a field that a writer may copy, but not together with what stands around it. */
export function setIsolatedField(field: i32, start: i32, end: i32): void {
  setField(field, start, end);
  hasGaps = true;
}

/** For a field that a writer may have to quote or escape. */
export function setSpecialField(field: i32, start: i32, end: i32): void {
  setIsolatedField(field, ~start, end);
}

/** For a field whose unescaped text has been written from `textLength` to `end`. */
export function setUnescapedField(field: i32, end: i32): void {
  setSpecialField(field, textLength, end);
  textLength = end;
}

/** Takes back the unescaped text of a record that is going to be read again. */
export function setTextLength(length: i32): void {
  textLength = length;
}

export function noteCollection(): void {
  hasCollections = true;
}

export function setName(field: i32, start: i32, end: i32): void {
  store<i32>(8 * field, start, NAMES);
  store<i32>(8 * field, end, NAMES + 4);
}

/** If the record at hand has the name here that the last one had, gives the position after it. */
export function skipKnownName(field: i32, at: i32): i32 {
  if (field - fieldCount >= namedWidth) return FAILED;
  const known = namedField + field - fieldCount;
  const start = load<i32>(8 * known, NAMES);
  const length = load<i32>(8 * known, NAMES + 4) - start;
  return inline.always(areEqual(start, at, length)) ? at + length : FAILED;
}

/** Is called before a record is added. It says whether that has other names than the last one. */
export function noteNames(nextField: i32, areAllKnown: bool): bool {
  if (areAllKnown && nextField - fieldCount === namedWidth) return false;
  store<i32>(4 * newNamesCount++, recordCount, NEW_NAMES);
  namedField = fieldCount;
  namedWidth = nextField - fieldCount;
  return true;
}

/** Adds a record, whose fields are those from `fieldCount` up to `nextField`. */
export function addRecord(start: i32, end: i32, line: i32, nextField: i32): void {
  const entry = 16 * recordCount++;
  store<i32>(entry, start, RECORDS);
  store<i32>(entry, end, RECORDS + 4);
  store<i32>(entry, line, RECORDS + 8);
  store<i32>(entry, fieldCount, RECORDS + 12);
  fieldCount = nextField;
}

export function takeUpTo(position: i32, lines: i32): void {
  taken = position;
  lineEnds = lines;
}

/** The position after the line end that is here. A CR at the very end may still get its LF. */
export function skipLineEnd(at: i32, length: i32): i32 {
  if (byteAt(at) === LF) return at + 1;
  if (byteAt(at) !== CR || at + 1 === length) return FAILED;
  return at + 1 + i32(byteAt(at + 1) === LF);
}
