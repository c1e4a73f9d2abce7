import type { TextChunk } from "../../records/text-chunk.js";
import { countLineEnds, CR, LF, QUOTE } from "../../values/characters.js";
import { type LineOptions, LineScanner } from "./line-scanner.js";
import type { ReadContext } from "./reader.js";
import { Table, type TableOptions } from "./table.js";

export interface CsvOptions extends LineOptions, TableOptions {
  readonly separator: string;
}

const NEEDS_MORE = -1;

/** RFC 4180, with any separator. A quote in the middle of an unquoted field is text. */
export class CsvScanner extends LineScanner {
  private readonly separator: string;
  private readonly table: Table;

  constructor(options: CsvOptions, context: ReadContext) {
    super(options, context);
    this.separator = options.separator;
    this.table = new Table(options, context, false);
    // With another record separator, a field may hold a line end that a writer has to quote.
    if (this.lineEnds.custom === undefined) this.dialect = `csv ${this.separator}`;
  }

  override watchForEnd(rest: string): (more: string) => boolean {
    if (this.lineEnds.custom !== undefined) return super.watchForEnd(rest);
    let state: "plain" | "mayOpen" | "quoted" = "mayOpen";
    const separatorEnd = this.separator.charCodeAt(this.separator.length - 1);
    const reachesLineEnd = (text: string): boolean => {
      for (let at = 0; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (state === "quoted") state = code === QUOTE ? "mayOpen" : "quoted";
        else if (code === LF || code === CR) return true;
        else if (code === QUOTE && state === "mayOpen") state = "quoted";
        else state = code === separatorEnd ? "mayOpen" : "plain";
      }
      return false;
    };
    reachesLineEnd(rest);
    return reachesLineEnd;
  }

  protected scanRecord(chunk: TextChunk, start: number, lineEnd: number, isLast: boolean): number {
    const { text } = chunk;
    const { separator } = this;
    const firstField = chunk.size;
    let end = lineEnd;
    for (let at = start; ; at += separator.length) {
      if (at < end && text.charCodeAt(at) === QUOTE) {
        const close = closingQuote(text, at);
        if (close >= end) end = close < text.length ? this.lineEnds.find(close) : close;
        if (end === text.length && !isLast) return NEEDS_MORE;
        if (close === text.length) {
          return this.reject("a quote is never closed", text, start, lineEnd);
        }
        addQuotedField(chunk, at + 1, close);
        at = close + 1;
        if (at < end && !text.startsWith(separator, at)) {
          return this.reject("text follows the closing quote of a field", text, start, lineEnd);
        }
      } else {
        at = this.addPlainField(chunk, at, end);
      }
      if (at >= end) break;
    }
    this.table.addLine(chunk, firstField, start, end);
    if (end !== lineEnd) this.context.line += countLineEnds(text, start, end);
    return end;
  }

  /** Adds the field that starts here, and gives the position at which it ends. */
  private addPlainField(chunk: TextChunk, start: number, lineEnd: number): number {
    const { text } = chunk;
    const { separator } = this;
    const separatorStart = separator.charCodeAt(0);
    let hasQuote = false;
    let at = start;
    for (; at < lineEnd; at++) {
      const code = text.charCodeAt(at);
      if (code === separatorStart && (separator.length === 1 || text.startsWith(separator, at))) {
        break;
      }
      if (code === QUOTE) hasQuote = true;
    }
    if (hasQuote) chunk.addDecodedField(text.slice(start, at));
    else chunk.addField(start, at);
    return at;
  }

  /** Only the first line counts as the bad record, so that a stray quote costs no other. */
  private reject(reason: string, text: string, start: number, lineEnd: number): number {
    this.context.reject({ reason, line: this.context.line, text: text.slice(start, lineEnd) });
    return lineEnd;
  }
}

/** The position of the quote that closes the one at `open`, or the length of the text. */
function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === QUOTE) at = text.indexOf('"', at + 2);
  return at < 0 ? text.length : at;
}

function addQuotedField(chunk: TextChunk, start: number, end: number): void {
  const inner = chunk.text.slice(start, end);
  chunk.addDecodedField(inner.includes('"') ? inner.replaceAll('""', '"') : inner);
}
