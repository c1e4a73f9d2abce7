import type * as StringWidth from "string-width";
import { require } from "../../values/packages.js";

/** Below U+0300 no character is wide or combining, so most text needs no tables. */
const MAY_DIFFER_IN_WIDTH = /[\u0300-\uffff]/;

let measure: typeof StringWidth.default | undefined;

/** The columns that text takes up in a terminal. */
export function displayWidth(text: string): number {
  if (!MAY_DIFFER_IN_WIDTH.test(text)) return text.length;
  measure ??= (require("string-width") as typeof StringWidth).default;
  return measure(text.toWellFormed());
}
