// The letters of columns, and the size of a sheet.

export const MAX_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;
export const MAX_CELL_LENGTH = 32_767;

const LETTERS = 26;
const CAPITAL_A = 0x41;
const LOWER_CASE_BIT = 0x20;

/** The column, from 0, of a reference such as `AB12`. */
export function columnOf(reference: string): number {
  let number = 0;
  for (let at = 0; at < reference.length; at++) {
    const letter = (reference.charCodeAt(at) & ~LOWER_CASE_BIT) - CAPITAL_A;
    if (letter < 0 || letter >= LETTERS) break;
    number = number * LETTERS + letter + 1;
  }
  return number - 1;
}

export function lettersOf(column: number): string {
  const last = String.fromCharCode(CAPITAL_A + (column % LETTERS));
  return column < LETTERS ? last : lettersOf(Math.floor(column / LETTERS) - 1) + last;
}
