// Character codes, for code that scans text with `charCodeAt`.
export const TAB = 9;
export const LF = 10;
export const CR = 13;
export const SPACE = 32;
export const QUOTE = 34;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const POINT = 46;
export const ZERO = 48;
export const NINE = 57;
export const COLON = 58;
export const UPPER_E = 69;
export const OPEN_BRACKET = 91;
export const BACKSLASH = 92;
export const CLOSE_BRACKET = 93;
export const LOWER_E = 101;
export const OPEN_BRACE = 123;
export const CLOSE_BRACE = 125;
export const FIRST_SURROGATE = 0xd800;

/**
 * Whether a UTF-16 unit is one of 0 to 9. It is false for NaN, which `charCodeAt` gives past the
 * end.
 */
export function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}

/** The number of line ends (LF, CRLF or CR) in a stretch of text. */
export function countLineEnds(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === CR || (code === LF && text.charCodeAt(at - 1) !== CR)) count++;
  }
  return count;
}
