// The fast path for JSON. Most records differ from the one before only in their values.
import type { Shape } from "../../records/shape.js";
import {
  BACKSLASH,
  CLOSE_BRACE,
  countLineEnds,
  LOWER_E,
  MINUS,
  NINE,
  OPEN_BRACE,
  POINT,
  QUOTE,
  SPACE,
  UPPER_E,
  ZERO,
} from "../../values/characters.js";
import { JsonCursor } from "../../text/json-parser.js";
import { type CodeUnits, FixedText } from "../core/scanning/code-units.js";
import type { JsonChunk } from "../../records/json-chunk.js";

/** The names in a longer object are likely to be data. */
const LONGEST_OPENED = 2048;

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A place for a value in a template. */
interface Placeholder {
  /** What stands between the value before and this one. */
  readonly prefix: FixedText;
  /** It is 1 for a field, and more for a member of a nested object. */
  readonly depth: number;
  /** For the first member of a field: how far before it the field starts. */
  readonly opensAt: number;
  /** For the last member of a field: how far after it the field ends. */
  readonly closesAt: number;
}

/** The text of a record without its values, and if it `looksInside`, without those of nested objects. */
export class JsonTemplate {
  private readonly placeholders: Placeholder[] = [];
  private readonly ending: FixedText;
  private lineEnds = 0;

  /** `fields` are the spans of the values of the record in `text`. */
  constructor(
    readonly shape: Shape,
    text: string,
    record: Span,
    fields: readonly Span[],
    looksInside: boolean,
  ) {
    let prefixStart = record.start;
    const prefixUpTo = (end: number): FixedText => {
      this.lineEnds += countLineEnds(text, prefixStart, end);
      return new FixedText(text.slice(prefixStart, end));
    };
    for (const field of fields) {
      const isOpened = looksInside && field.end - field.start <= LONGEST_OPENED;
      const leaves = isOpened
        ? leavesOf(new JsonCursor(text, field.start), 1)
        : [{ ...field, depth: 1 }];
      for (const [index, { start, end, depth }] of leaves.entries()) {
        const opensAt = index === 0 ? start - field.start : 0;
        const closesAt = index === leaves.length - 1 ? field.end - end : 0;
        this.placeholders.push({ prefix: prefixUpTo(start), depth, opensAt, closesAt });
        prefixStart = end;
      }
    }
    this.ending = prefixUpTo(record.end);
  }

  /** Adds the fields of the record at the cursor and steps past it, if it fits. */
  scan(cursor: JsonCursor, units: CodeUnits, chunk: JsonChunk): boolean {
    const { codes } = units;
    let { at } = cursor;
    let fieldStart = 0;
    for (const { prefix, depth, opensAt, closesAt } of this.placeholders) {
      if (!units.has(prefix, at)) return false;
      const start = at + prefix.codes.length;
      if (opensAt > 0) fieldStart = start - opensAt;
      at = codes[start] === QUOTE ? plainStringEnd(codes, start) : plainNumberEnd(codes, start);
      if (at < 0) {
        // White space here could make a CRLF of a CR in the template.
        if (codes[start] <= SPACE) return false;
        cursor.at = start;
        if (depth === 1) chunk.addValue(cursor);
        else cursor.skipValue(depth);
        at = cursor.at;
      } else if (depth === 1) {
        chunk.addField(start, at);
      }
      if (closesAt > 0) chunk.addCollection(fieldStart, at + closesAt);
    }
    if (!units.has(this.ending, at)) return false;
    cursor.at = at + this.ending.codes.length;
    cursor.lineEnds += this.lineEnds;
    return true;
  }
}

/** Steps past a value, and gives the places of all in it that is not an object with members. */
function leavesOf(cursor: JsonCursor, depth: number): (Span & { depth: number })[] {
  const isObject = cursor.peek() === OPEN_BRACE;
  const start = cursor.at;
  if (!isObject) cursor.skipValue(depth);
  const leaves = [];
  let more = isObject && cursor.enter(CLOSE_BRACE, depth);
  for (; more; more = cursor.hasMore(CLOSE_BRACE)) {
    cursor.readKey();
    cursor.skipColon();
    leaves.push(leavesOf(cursor, depth + 1));
  }
  return leaves.length > 0 ? leaves.flat() : [{ start, end: cursor.at, depth }];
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
