import type * as StringWidth from "string-width";
import { require } from "../../../packages.js";

/** Below this no character is wide or combining. */
const FIRST_COMBINING = 0x300;

/** Letters of Greek, Cyrillic and extended Latin, common punctuation, and the euro sign. */
const NARROW = /[\u0370-\u0482\u048a-\u052f\u1e00-\u1eff\u2010-\u2027\u20ac]/;
/** CJK punctuation, kana, ideographs, Hangul syllables and full-width forms. */
const WIDE = /[\u3000-\u3029\u3041-\u3096\u30a0-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff60]/;

/** The columns that text takes up in a terminal. */
export function displayWidth(text: string): number {
  let width = text.length;
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) < FIRST_COMBINING) continue;
    if (WIDE.test(text[at])) width++;
    else if (!NARROW.test(text[at])) return widthOfGraphemes(text);
  }
  return width;
}

/**
 * The full Unicode rule. Its package is slow to load and to run, so the common scripts are handled
 * without it.
 */
function widthOfGraphemes(text: string): number {
  return (require("string-width") as typeof StringWidth).default(text.toWellFormed());
}
