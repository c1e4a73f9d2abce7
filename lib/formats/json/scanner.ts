import {
  CLOSE_BRACKET,
  COMMA,
  countLineEnds,
  LF,
  OPEN_BRACE,
  OPEN_BRACKET,
} from "../../values/characters.js";
import {
  decodeJsonString,
  END,
  JsonCursor,
  JsonSyntaxError,
  JsonTooDeep,
} from "../../text/json-parser.js";
import { MAX_BYTES_PER_UNIT } from "../../text/utf8.js";
import { CodeUnits } from "../core/scanning/code-units.js";
import { NameReader, scanBytes } from "../core/simd/byte-scan.js";
import type { KernelExports } from "../../kernel/kernel.js";
import { CommentFilter } from "./comment-filter.js";
import { JsonChunk } from "../../records/json-chunk.js";
import { hintForJson } from "./hints.js";
import { JsonRecords } from "./records.js";
import { endOfBadRecord } from "./recovery.js";
import { SpecialFloatCursor } from "./special-floats.js";
import { Row } from "../../records/row.js";
import type { ValueMap } from "../../values/value.js";
import { checkFieldCount } from "../core/reading/limits.js";
import { watchForObjectEnd } from "./watch.js";
import type { CommonReadOptions } from "../core/reading/read-options.js";
import type { Boundary, ReadContext, Scanner } from "../core/reading/reader.js";

/** Where the scanner stands between two records. */
type Place = "outside" | "listStart" | "afterElement" | "afterComma";

const BYTE_ORDER_MARK = 0xfeff;

/** Indentation is not counted past this. */
const MAX_COLUMN = 64;

/** When a bad record stops the job, its end is looked for only this far past the error. */
const QUOTED_PAST_ERROR = 1024;

/** Most records are shorter than this. */
const LONG_RECORD = 1024;

/** Reads objects that follow each other, or that stand in arrays, one by one. */
export class JsonScanner implements Scanner {
  private place: Place = "outside";
  private endedInCr = false;
  /** The column at which the text starts. */
  private column = 0;
  private readonly records = new JsonRecords();
  private readonly namesInBytes = new NameReader(false, nameIn);
  private readonly units = new CodeUnits();
  private readonly comments: CommentFilter | undefined;

  /** `isByLine` says that a record is expected on each line, which helps to skip a bad one. */
  constructor(
    private readonly options: CommonReadOptions & { allowNan: boolean },
    private readonly context: ReadContext,
    private readonly isByLine: boolean,
  ) {
    this.comments = CommentFilter.for(options, context);
  }

  prepare(text: string, isLast: boolean): string {
    return this.comments?.filter(text, isLast) ?? text;
  }

  boundary(): Boundary | undefined {
    if (this.place === "outside") {
      return this.column === 0 ? { delimiter: "\n", state: "" } : undefined;
    }
    // An array may stand on one line, so it is cut after its elements.
    if (this.place !== "afterComma" || this.comments) return undefined;
    // The column helps to find the end of a bad record, and matters only if that is skipped.
    return { delimiter: "},", state: this.context.skipsBadRecords ? String(this.column) : "" };
  }

  canSkipLine(): boolean {
    return this.isByLine && this.place === "outside";
  }

  scan(text: string, isLast: boolean): number {
    const { context } = this;
    const cursor = new JsonCursor(text, this.endedInCr && text.charCodeAt(0) === LF ? 1 : 0);
    const taken = this.scanItems(cursor, isLast);
    if (text !== "") this.endedInCr = taken === text.length && text.endsWith("\r");
    this.column = this.columnAt(text, taken);
    if (isLast && this.place !== "outside") {
      const reason = 'the input ends before the "]" of its array';
      context.reject({ reason, line: context.line, text: "" });
    }
    return taken;
  }

  scanBytes(bytes: Buffer): number {
    const { context, place } = this;
    if (this.comments || this.endedInCr) return 0;
    const scan = (kernel: KernelExports, length: number): void => {
      kernel.scanJson(length, place !== "outside", place === "afterElement");
    };
    const createChunk = (text: Buffer): JsonChunk => new JsonChunk(text, context.inference);
    const taken = scanBytes(bytes, { scan, createChunk, shape: this.namesInBytes }, context);
    if (taken === 0) return 0;
    if (place !== "outside") this.place = "afterElement";
    const ending = bytes.toString("utf8", taken - MAX_BYTES_PER_UNIT * MAX_COLUMN, taken);
    this.column = this.columnAt(ending, ending.length);
    return taken;
  }

  watchForEnd(rest: string): (more: string) => boolean {
    return watchForObjectEnd(rest);
  }

  private scanItems(cursor: JsonCursor, isLast: boolean): number {
    const { context } = this;
    const chunk = new JsonChunk(cursor.text, context.inference);
    this.units.load(cursor.text);
    // A record that starts after this is unfinished, and knowing that spares throwing an error.
    const lastEnd = isLast ? Infinity : lastEndIn(cursor.text);
    const firstLine = context.line;
    for (;;) {
      const code = cursor.peek();
      const { at, lineEnds } = cursor;
      context.line = firstLine + lineEnds;
      if (code === END) return at;
      try {
        if (code !== OPEN_BRACE || this.place === "afterElement") {
          this.scanPunctuation(code, cursor, isLast);
          continue;
        }
        if (at > lastEnd) return at;
        const row = this.scanRecord(cursor, chunk);
        if (this.place !== "outside") this.place = "afterElement";
        context.emit(row, context.line, at, cursor.at);
      } catch (error) {
        if (!(error instanceof JsonSyntaxError)) throw error;
        const end = this.reject(error, cursor.text, at, isLast);
        if (end === undefined) return at;
        cursor.at = end;
        cursor.lineEnds = lineEnds + countLineEnds(cursor.text, at, end);
      }
    }
  }

  private scanRecord(cursor: JsonCursor, chunk: JsonChunk): Row {
    const { at, lineEnds } = cursor;
    try {
      return this.records.scan(cursor, this.units, chunk);
    } catch (error) {
      if (!this.options.allowNan || !(error instanceof JsonSyntaxError)) throw error;
    }
    const lenient = new SpecialFloatCursor(cursor.text, at, this.context.inference);
    const fields = lenient.readValue() as ValueMap;
    checkFieldCount(fields.size);
    cursor.at = lenient.at;
    cursor.lineEnds = lineEnds + lenient.lineEnds;
    return Row.from(fields);
  }

  /** Takes what stands between records. */
  private scanPunctuation(code: number, cursor: JsonCursor, isLast: boolean): void {
    const { place } = this;
    if (code === OPEN_BRACKET && place === "outside") {
      // In a log, a line such as "[INFO] started" opens no array.
      const next = cursor.text.charAt(cursor.at + 1);
      if (this.isByLine && next === "" && !isLast) {
        throw new JsonSyntaxError("", cursor.text.length);
      }
      if (this.isByLine && /[^\s{\]]/.test(next)) throw cursor.expected("an object");
      this.place = "listStart";
      this.context.file.isList = true;
    } else if (code === CLOSE_BRACKET && (place === "listStart" || place === "afterElement")) {
      this.place = "outside";
    } else if (code === COMMA && place === "afterElement") {
      this.place = "afterComma";
    } else if (place !== "outside" || (code !== COMMA && code !== BYTE_ORDER_MARK)) {
      throw cursor.expected(place === "afterElement" ? '"," or "]"' : "an object");
    }
    cursor.at++;
  }

  /** Reports a bad record and gives its end, or nothing if more text is needed. */
  private reject(
    error: JsonSyntaxError,
    text: string,
    start: number,
    isLast: boolean,
  ): number | undefined {
    if (!isLast && error.at >= text.length) return undefined;
    const { line } = this.context;
    const isInList = this.place !== "outside";
    // Where a comma is missing or doubled, no record is skipped.
    const isCommaError = isInList && error.at === start && "{],".includes(text[start]);
    const end = isCommaError ? start : this.endOf(text, start, error.at, isLast);
    if (end === undefined) return undefined;

    const errorLine = line + countLineEnds(text, start, error.at);
    const linesDown = error.at < text.length ? errorLine - line : 0;
    const followsComma =
      error.at === start
        ? this.place === "afterComma"
        : text.slice(start, error.at).trimEnd().endsWith(",");
    const isTooDeep = error instanceof JsonTooDeep;
    this.context.reject({
      code: isTooDeep ? "LIMIT_EXCEEDED" : "BAD_RECORD",
      reason: isTooDeep ? error.message : `the record is not valid JSON: ${error.message}`,
      line,
      linesDown: isTooDeep ? 0 : linesDown,
      text: text.slice(start, end).trimEnd(),
      hint: hintForJson(text, error.at, followsComma),
    });
    if (isInList) this.place = text[end] === "," ? "afterElement" : "listStart";
    return end;
  }

  private endOf(text: string, start: number, errorAt: number, isLast: boolean): number | undefined {
    const reach = this.context.skipsBadRecords ? Infinity : errorAt + QUOTED_PAST_ERROR;
    return endOfBadRecord(text.slice(0, reach), start, {
      column: this.columnAt(text, start),
      isInList: this.place !== "outside",
      isByLine: this.isByLine,
      isLast: isLast || text.length >= reach,
    });
  }

  private columnAt(text: string, at: number): number {
    const before = text.slice(Math.max(0, at - MAX_COLUMN), at);
    const lineEnd = Math.max(before.lastIndexOf("\n"), before.lastIndexOf("\r"));
    return lineEnd < 0 ? Math.min(this.column + at, MAX_COLUMN) : before.length - 1 - lineEnd;
  }
}

function nameIn(quoted: string): string {
  return quoted.includes("\\") ? decodeJsonString(quoted) : quoted.slice(1, -1);
}

/** The position of the last "}" or line end, if it is near the end of the text. */
function lastEndIn(text: string): number {
  for (let at = text.length - 1; at >= Math.max(0, text.length - LONG_RECORD); at--) {
    if ("}\n\r".includes(text[at])) return at;
  }
  return Infinity;
}
