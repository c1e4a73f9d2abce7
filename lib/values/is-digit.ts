import { NINE, ZERO } from "./characters.js";

/** Whether a UTF-16 unit is one of 0 to 9. The NaN past the end of a text is not. */
export function isDigit(code: number): boolean {
  return code >= ZERO && code <= NINE;
}
