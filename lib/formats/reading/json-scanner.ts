import { Row } from "../../records/row.js";
import {
  BACKSLASH,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COMMA,
  countLineEnds,
  CR,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
} from "../../values/characters.js";
import { inferSlice } from "../../values/inference.js";
import { END, JsonCursor, JsonFault } from "../../values/json-parser.js";
import { JsonChunk } from "./json-chunk.js";
import { LineEnds } from "./line-ends.js";
import { hasTextAt, NameTracker } from "./name-tracker.js";
import type { CommonReadOptions } from "./read-options.js";
import type { ReadContext, Scanner } from "./reader.js";

/** Where the scanner stands between two records. */
type Place = "outside" | "listStart" | "afterElement" | "afterComma";

/** Reads objects that follow each other, or that stand in arrays, one by one. */
export class JsonScanner implements Scanner {
  private place: Place = "outside";
  private endedInCr = false;
  private readonly names = new NameTracker(false);
  /** Names with escapes look different in the text, so they cannot be confirmed in place. */
  private hasEscapedNames = false;
  private readonly lineEnds = new LineEnds(undefined);
  private readonly commentPrefix: string | undefined;

  constructor(
    options: CommonReadOptions,
    private readonly context: ReadContext,
  ) {
    this.commentPrefix = options.passComments ?? options.skipComments;
  }

  scan(text: string, isLast: boolean): number {
    const { context } = this;
    const chunk = new JsonChunk(text, inferSlice);
    const cursor = new JsonCursor(text, this.endedInCr && text.charCodeAt(0) === LF ? 1 : 0);
    const firstLine = context.line;
    if (text !== "") this.endedInCr = false;
    for (;;) {
      const code = cursor.peek();
      context.line = firstLine + cursor.lineEnds;
      if (code === END) break;
      const { at, lineEnds } = cursor;
      try {
        if (!this.scanItem(code, cursor, chunk, isLast)) return at;
      } catch (fault) {
        if (!(fault instanceof JsonFault)) throw fault;
        if (!this.reject(fault, cursor, at, isLast)) return at;
        cursor.lineEnds = lineEnds;
      }
    }
    this.endedInCr ||= text.endsWith("\r");
    if (isLast && this.place !== "outside") {
      context.reject({
        reason: 'the input ends before the "]" of its array',
        line: context.line,
        text: "",
      });
    }
    return text.length;
  }

  watchForEnd(rest: string): (more: string) => boolean {
    let depth = 0;
    let state: "outside" | "string" | "escape" = "outside";
    const closesRecord = (text: string): boolean => {
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        const isLineEnd = code === LF || code === CR;
        if (state === "escape") state = "string";
        else if (state === "string" && code === BACKSLASH) state = "escape";
        else if (code === QUOTE) state = state === "string" ? "outside" : "string";
        else if (isLineEnd && (state === "string" || depth === 0)) return true;
        else if (state === "outside" && code === OPEN_BRACE) depth++;
        else if (state === "outside" && code === CLOSE_BRACE && --depth <= 0) return true;
      }
      return false;
    };
    closesRecord(rest);
    return closesRecord;
  }

  /** Takes a record, a bracket, a comma or a comment. False means that more text is needed. */
  private scanItem(code: number, cursor: JsonCursor, chunk: JsonChunk, isLast: boolean): boolean {
    const { place } = this;
    if (code === OPEN_BRACE && place !== "afterElement") {
      this.scanRecord(cursor, chunk);
      if (place !== "outside") this.place = "afterElement";
      return true;
    }
    if (this.commentPrefix !== undefined && hasTextAt(cursor.text, this.commentPrefix, cursor.at)) {
      const end = this.lineEndAfter(cursor.text, cursor.at);
      if (end === cursor.text.length && !isLast) return false;
      this.context.comment(cursor.text.slice(cursor.at, end));
      cursor.at = end;
      return true;
    }
    if (code === OPEN_BRACKET && place === "outside") {
      this.place = "listStart";
      this.context.file.isList = true;
    } else if (code === CLOSE_BRACKET && (place === "listStart" || place === "afterElement")) {
      this.place = "outside";
    } else if (code === COMMA && place === "afterElement") {
      this.place = "afterComma";
    } else if (code !== COMMA || place !== "outside") {
      throw cursor.expected(place === "afterElement" ? '"," or "]"' : "an object");
    }
    cursor.at++;
    return true;
  }

  private scanRecord(cursor: JsonCursor, chunk: JsonChunk): void {
    const firstField = chunk.size;
    this.names.startRecord();
    for (let more = cursor.enter(CLOSE_BRACE, 0); more; more = cursor.hasMore(CLOSE_BRACE)) {
      this.scanName(cursor);
      cursor.skipColon();
      const lead = cursor.peek();
      const start = cursor.at;
      cursor.skipValue(1);
      if (lead === OPEN_BRACE || lead === OPEN_BRACKET) chunk.mayNest = true;
      if (lead === QUOTE && cursor.hadEscapes) {
        chunk.addDecodedField(JSON.parse(cursor.text.slice(start, cursor.at)) as string);
      } else {
        chunk.addField(start, cursor.at);
      }
    }
    this.context.emit(new Row(this.names.endRecord(), chunk, firstField), this.context.line);
  }

  private scanName(cursor: JsonCursor): void {
    const { expected } = this.names;
    if (cursor.peek() === QUOTE && expected !== undefined && !this.hasEscapedNames) {
      const close = cursor.at + 1 + expected.length;
      const { text } = cursor;
      if (
        close < text.length &&
        text.charCodeAt(close) === QUOTE &&
        hasTextAt(text, expected, cursor.at + 1)
      ) {
        this.names.addExpected();
        cursor.at = close + 1;
        return;
      }
    }
    this.names.add(cursor.readKey());
    this.hasEscapedNames ||= cursor.hadEscapes;
  }

  /**
   * Reports a bad record, and moves the cursor to the end of its first line, so that a line that
   * was cut off costs no other. False means that more text is needed.
   */
  private reject(fault: JsonFault, cursor: JsonCursor, start: number, isLast: boolean): boolean {
    const { text } = cursor;
    const lineEnd = this.lineEndAfter(text, start);
    if (!isLast && Math.max(fault.at, lineEnd) >= text.length) return false;
    const { line } = this.context;
    const faultLine = line + countLineEnds(text, start, fault.at);
    const where = faultLine > line && fault.at < text.length ? ` on line ${faultLine}` : "";
    this.context.reject({
      reason: `the record is not valid JSON: ${fault.message}${where}`,
      line,
      text: text.slice(start, lineEnd),
    });
    cursor.at = lineEnd;
    if (this.place !== "outside") this.place = "listStart";
    return true;
  }

  private lineEndAfter(text: string, from: number): number {
    this.lineEnds.begin(text);
    return this.lineEnds.find(from);
  }
}
