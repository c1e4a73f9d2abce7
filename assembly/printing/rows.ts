// Prints rows whose untouched fields are in the text, and whose assigned values are cells.
import { byteAt, copy, FAILED, QUOTE } from "../bytes";
import { isCollection } from "../json-syntax";
import { BOUNDS, CELLS, OUTPUT, OUTPUT_LIMIT, ROWS } from "../memory";
import { printInferred, printJsonValue, printString } from "./json";
import {
  COLUMN_SIZE,
  COLUMNS,
  COPIES_FIELDS,
  IS_MULTILINE,
  labelEndOf,
  labelStartOf,
  QUOTES_SPECIAL,
  READS_JSON,
  runOf,
  slotOf,
  WRITES_JSON,
} from "./layout";
import { printLineField } from "./lines";
import { printNumber } from "./numbers";

/** A cell is its kind, then a double or else the start and the end of its text. */
const CELL_SIZE: i32 = 16;
const NUMBER_CELL: i32 = 0;
const TEXT_CELL: i32 = 1;

export let outputLength: i32 = 0;

/** Gives the number of rows printed. It stops when the output is full, or at a row it cannot print. */
export function printRows(rowCount: i32, width: i32, flags: i32, hasGaps: bool): i32 {
  const lastColumn = COLUMNS + COLUMN_SIZE * width;
  let cell = CELLS;
  let to = OUTPUT;
  outputLength = 0;
  for (let row = 0; row < rowCount; row++) {
    const firstField = load<i32>(4 * row, ROWS);
    for (let column = COLUMNS; column < lastColumn; column += COLUMN_SIZE) {
      to = inline.always(copy(to, labelStartOf(column), labelEndOf(column)));
      const slot = slotOf(column);
      const field = firstField + slot;
      if (slot < 0) {
        to = printCell(to, cell, flags);
        cell += CELL_SIZE;
      } else if (flags & COPIES_FIELDS && startOf(field) >= 0) {
        const count = hasGaps ? countAdjacent(field, runOf(column)) : runOf(column);
        to = inline.always(copy(to, startOf(field), endOf(field + count - 1)));
        column += COLUMN_SIZE * (count - 1);
      } else {
        to = inline.always(printField(to, field, flags));
      }
      if (to === FAILED || to > OUTPUT_LIMIT) return row;
    }
    to = inline.always(copy(to, labelStartOf(lastColumn), labelEndOf(lastColumn)));
    outputLength = to - OUTPUT;
  }
  return rowCount;
}

function startOf(field: i32): i32 {
  return load<i32>(8 * field, BOUNDS);
}

function endOf(field: i32): i32 {
  return load<i32>(8 * field, BOUNDS + 4);
}

/** How many fields from the first on, up to `most`, have only a separator between them. */
function countAdjacent(first: i32, most: i32): i32 {
  let count = 1;
  while (count < most && startOf(first + count) === endOf(first + count - 1) + 1) count++;
  return count;
}

function printField(to: i32, field: i32, flags: i32): i32 {
  const isSpecial = startOf(field) < 0;
  const start = isSpecial ? ~startOf(field) : startOf(field);
  const end = endOf(field);
  if (!(flags & READS_JSON)) {
    if (flags & WRITES_JSON) return inline.always(printInferred(to, start, end));
    return inline.always(printText(to, start, end, flags));
  }
  if (isSpecial) return printText(to, start, end, flags);
  if (flags & WRITES_JSON) return printJsonValue(to, start, end, (flags & IS_MULTILINE) !== 0);
  if (byteAt(start) === QUOTE) return inline.always(printText(to, start + 1, end - 1, flags));
  return isCollection(byteAt(start)) ? FAILED : inline.always(copy(to, start, end));
}

/** A cell of another kind than number or text is printed as it stands. */
function printCell(to: i32, cell: i32, flags: i32): i32 {
  const kind = load<i32>(cell);
  if (kind === NUMBER_CELL) return printNumber(to, load<f64>(cell, 8));
  const start = load<i32>(cell, 8);
  const end = load<i32>(cell, 12);
  return kind === TEXT_CELL ? printText(to, start, end, flags) : copy(to, start, end);
}

function printText(to: i32, start: i32, end: i32, flags: i32): i32 {
  if (flags & WRITES_JSON) return printString(to, start, end);
  return inline.always(printLineField(to, start, end, (flags & QUOTES_SPECIAL) !== 0));
}
