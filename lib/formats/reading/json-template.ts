// The fast path for JSON. Most records differ from the one before only in their values.
import type { Shape } from "../../records/shape.js";
import {
  BACKSLASH,
  countLineEnds,
  LOWER_E,
  MINUS,
  NINE,
  POINT,
  QUOTE,
  SPACE,
  UPPER_E,
  ZERO,
} from "../../values/characters.js";
import type { JsonCursor } from "../../values/json-parser.js";
import { codesOf, hasCodesAt } from "./code-units.js";
import type { JsonChunk } from "./json-chunk.js";

/** The text of a record without its values. */
export class JsonTemplate {
  /** What stands before each value, and after the last. */
  private readonly gaps: Uint16Array[];
  private readonly lineEnds: number;

  constructor(
    readonly shape: Shape,
    gaps: readonly string[],
  ) {
    this.gaps = gaps.map(codesOf);
    this.lineEnds = gaps.reduce((sum, gap) => sum + countLineEnds(gap, 0, gap.length), 0);
  }

  /** Adds the fields of the record at the cursor and steps past it, if it fits. */
  scan(cursor: JsonCursor, units: Uint16Array, chunk: JsonChunk): boolean {
    const { gaps } = this;
    let { at } = cursor;
    for (let index = 0; hasCodesAt(units, gaps[index], at); index++) {
      at += gaps[index].length;
      if (index === gaps.length - 1) {
        cursor.at = at;
        cursor.lineEnds += this.lineEnds;
        return true;
      }
      const end = units[at] === QUOTE ? plainStringEnd(units, at) : plainNumberEnd(units, at);
      if (end >= 0) {
        chunk.addField(at, end);
        at = end;
      } else {
        // White space here could make a CRLF of a CR in the template.
        if (units[at] <= SPACE) return false;
        cursor.at = at;
        chunk.addValue(cursor);
        at = cursor.at;
      }
    }
    return false;
  }
}

/** The position after a string without escapes, or -1. */
function plainStringEnd(units: Uint16Array, start: number): number {
  for (let at = start + 1; ; at++) {
    const code = units[at];
    if (code === QUOTE) return at + 1;
    if (code === BACKSLASH || code < SPACE) return -1;
  }
}

/** The position after a number without an exponent, or -1. */
function plainNumberEnd(units: Uint16Array, start: number): number {
  const first = units[start] === MINUS ? start + 1 : start;
  let end = units[first] === ZERO ? first + 1 : digitsEnd(units, first);
  if (end >= 0 && units[end] === POINT) end = digitsEnd(units, end + 1);
  return end < 0 || units[end] === LOWER_E || units[end] === UPPER_E ? -1 : end;
}

function digitsEnd(units: Uint16Array, start: number): number {
  let at = start;
  while (units[at] >= ZERO && units[at] <= NINE) at++;
  return at > start ? at : -1;
}
