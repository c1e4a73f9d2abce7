// How rows are printed. lib/formats/core/simd/layout.ts writes what is read here.
import { LAYOUT } from "../memory";

/** What to do with a field of a line format that holds a special character. */
export const QUOTES_SPECIAL: i32 = 1;
/** Values are written as JSON. */
export const WRITES_JSON: i32 = 2;
/** Each member of a nested JSON object has a line of its own. */
export const IS_MULTILINE: i32 = 4;
/** The fields of the text are JSON values. */
export const READS_JSON: i32 = 8;
/** The text is in the dialect that is written, so its fields need no check. */
export const COPIES_FIELDS: i32 = 16;

/** For each low half of a byte, a bit for each high half with which it is a special character. */
export const SPECIAL_CHARACTERS: i32 = LAYOUT;

/** A column for each field, and one more whose label ends the row. */
export const COLUMNS: i32 = LAYOUT + 16;
export const COLUMN_SIZE: i32 = 16;

/** The label is what comes before the value. */
export function labelStartOf(column: i32): i32 {
  return LAYOUT + load<i32>(column, 0);
}

export function labelEndOf(column: i32): i32 {
  return LAYOUT + load<i32>(column, 4);
}

/** How far the field is from the row's first, or -1 if the column takes the next cell. */
export function slotOf(column: i32): i32 {
  return load<i32>(column, 8);
}

/** How many columns from this one on stand side by side in the text too. */
export function runOf(column: i32): i32 {
  return load<i32>(column, 12);
}
