import { dialectOf, type TextChunk } from "../../records/text-chunk.js";
import { countLineEnds } from "../../values/characters.js";
import { replaceEach } from "../../text/text.js";
import { isBlankAt } from "../core/scanning/blanks.js";
import { CsvDialect } from "./dialect.js";
import { type QuoteOptions, Quotes } from "./quotes.js";
import {
  checkCommas,
  checkJson,
  checkOneColumn,
  checkSpacedNames,
} from "../core/reading/format-signs.js";
import { checkFieldCount } from "../core/reading/limits.js";
import { type LineOptions, LineScanner, NEEDS_MORE } from "../core/scanning/line-scanner.js";
import type { Boundary, FormatWarning, ReadContext } from "../core/reading/reader-definition.js";
import { declaredSeparator, detectSeparator } from "./separator-detection.js";
import { Table, type TableOptions } from "../core/scanning/table.js";
import { DelimitedLineScanner } from "../core/scanning/delimited-lines.js";

export interface CsvOptions extends LineOptions, TableOptions, QuoteOptions {
  readonly separator: string | undefined;
  readonly trim: boolean;
}

const NEVER_CLOSED = { reason: "a quote is never closed" };
const TEXT_AFTER_QUOTE = {
  reason: "text follows the closing quote of a field",
  hint: "For quotes that are not doubled, use --lazy-quotes (lazyQuotes) or --escape-char (escapeChar), or --auto (auto).",
};

/** RFC 4180, with any separator. A quote in the middle of an unquoted field is text. */
export class CsvScanner extends LineScanner {
  private readonly table: Table;
  private readonly isRfc: boolean;
  private quotes: Quotes;
  private separator: string;
  private otherDialect: CsvDialect | undefined;
  private isDeclared = false;
  private isSettled = false;
  private hasJustSettled = false;

  constructor(
    private readonly options: CsvOptions,
    context: ReadContext,
  ) {
    super(options, context);
    this.table = new Table(options, context, false);
    this.separator = options.separator ?? ",";
    this.quotes = new Quotes(options, this.separator, this.lineEnds.custom);
    this.isRfc = this.quotes.mark === '"' && this.quotes.escape === '"';
  }

  /** A chunk's dialect depends on the separator, so a new chunk starts once that is known. */
  override scan(text: string, isLast: boolean): number {
    const taken = super.scan(text, isLast);
    if (!this.hasJustSettled) return taken;
    this.hasJustSettled = false;
    return taken + super.scan(text.slice(taken), isLast);
  }

  override watchForEnd(rest: string): (more: string) => boolean {
    const isByLine = this.isSettled && this.lineEnds.custom === undefined;
    return isByLine ? this.quotes.watchForEnd(rest) : super.watchForEnd(rest);
  }

  override canSkipLine(): boolean {
    return super.canSkipLine() && this.table.width > 0;
  }

  boundary(): Boundary | undefined {
    return this.lineBoundary(this.table.state);
  }

  checkFormat(firstLines: readonly string[]): FormatWarning | undefined {
    const { table, options } = this;
    const isCommaAssumed =
      this.separator === "," && options.separator === undefined && !this.isDeclared;
    const commaWarning =
      isCommaAssumed && table.width > 1 ? checkCommas(firstLines, options.header) : undefined;
    if (commaWarning ?? !options.header) return commaWarning;
    const isOpen = table.width === 1 && !table.hasWarnedOfTitle && options.separator === undefined;
    return (
      checkJson(firstLines, "CSV") ??
      (isOpen
        ? checkOneColumn(firstLines, "CSV")
        : checkSpacedNames(options.trim ? [] : table.names))
    );
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number, isLast: boolean): number {
    if (!this.isSettled) return this.scanOpening(chunk.text, start, end, isLast);
    if (start === end && this.table.width === 1 && !this.table.hasRows && !this.options.ragged) {
      // A blank line between a title and the true header is no record.
      const next = lineAfterBlanks(chunk.text, end, isLast);
      if (next === undefined) return NEEDS_MORE;
      if (next.includes(this.separator) && !next.includes(this.quotes.mark)) return end;
    }
    return this.scanFields(chunk, start, end, isLast);
  }

  /** Takes blank lines and `sep=;`, and settles the separator at the first line of the table. */
  private scanOpening(text: string, start: number, end: number, isLast: boolean): number {
    const { options, commentPrefix } = this;
    const line = text.slice(start, end);
    const declared = declaredSeparator(line);
    if (declared !== undefined) this.separator = options.separator ?? declared;
    if (declared !== undefined || (line.trim() === "" && !line.includes(this.separator))) {
      this.isDeclared ||= declared !== undefined;
      return end;
    }
    if (options.separator === undefined && !this.isDeclared && this.lineEnds.custom === undefined) {
      const sample = { text, isLast, commentPrefix, quote: this.quotes.code };
      const detected = detectSeparator(sample, start, options.header);
      if (detected === undefined) return NEEDS_MORE;
      this.separator = detected;
    }
    this.settle();
    return NEEDS_MORE;
  }

  private settle(): void {
    const { options, separator } = this;
    const { custom } = this.lineEnds;
    this.isSettled = this.hasJustSettled = true;
    this.quotes = new Quotes(options, separator, custom);
    if (!this.isRfc) {
      this.otherDialect = new CsvDialect(this.quotes, separator, options.trimLeadingSpace, custom);
    }
    // With these options an unquoted field may need quotes when it is written, so none is copied.
    if (custom !== undefined || separator.length > 1 || options.trimLeadingSpace) return;
    if (this.isRfc) this.dialect = dialectOf("csv", separator);
    const syntax = {
      separator: separator.charCodeAt(0),
      special: this.quotes.code,
      isRfcQuote: this.isRfc,
      commentPrefix: this.commentPrefix,
    };
    if (DelimitedLineScanner.canRead(syntax)) {
      this.delimitedLines = new DelimitedLineScanner(syntax, this.table);
    }
  }

  private scanFields(chunk: TextChunk, start: number, lineEnd: number, isLast: boolean): number {
    const { text } = chunk;
    const { separator, quotes, options } = this;
    const firstField = chunk.size;
    let end = lineEnd;
    let hasQuotedField = false;
    for (let at = start; ; at += separator.length) {
      if (options.trimLeadingSpace) at = this.skipSpaces(text, at, end);
      if (at < end && text.charCodeAt(at) === quotes.code) {
        const close = quotes.closing(text, at);
        if (close >= end) end = close < text.length ? this.lineEnds.find(close) : close;
        if (end === text.length && !isLast) return NEEDS_MORE;
        if (close === text.length && !options.lazyQuotes) {
          return this.reject(NEVER_CLOSED, text, start, lineEnd);
        }
        chunk.addDecodedField(replaceEach(text.slice(at + 1, close), '""', '"'));
        hasQuotedField = true;
        at = close + 1;
        if (at < end && !text.startsWith(separator, at)) {
          return this.reject(TEXT_AFTER_QUOTE, text, start, lineEnd);
        }
      } else {
        at = this.addPlainField(chunk, at, end);
      }
      if (at >= end) break;
      checkFieldCount(chunk.size - firstField);
    }
    if (this.otherDialect && hasQuotedField) {
      chunk.size = firstField;
      const fields = this.otherDialect.fieldsOf(text.slice(start, end));
      for (const field of fields) chunk.addDecodedField(field);
    }
    this.table.addLine(chunk, firstField, start, end);
    if (end !== lineEnd) this.context.line += countLineEnds(text, start, end);
    return end;
  }

  private skipSpaces(text: string, from: number, end: number): number {
    let at = from;
    while (at < end && isBlankAt(text, at) && !text.startsWith(this.separator, at)) at++;
    return at;
  }

  /** Adds the field that starts here, and gives the position at which it ends. */
  private addPlainField(chunk: TextChunk, start: number, lineEnd: number): number {
    const { text } = chunk;
    const { separator } = this;
    const separatorStart = separator.charCodeAt(0);
    const quote = this.quotes.code;
    let hasQuote = false;
    let at = start;
    for (; at < lineEnd; at++) {
      const code = text.charCodeAt(at);
      if (
        code === separatorStart &&
        (separator.length === 1 || this.isSeparatorAt(text, at, lineEnd))
      ) {
        break;
      }
      if (code === quote) hasQuote = true;
    }
    if (hasQuote) chunk.addDecodedField(text.slice(start, at));
    else chunk.addField(start, at);
    return at;
  }

  private isSeparatorAt(text: string, at: number, lineEnd: number): boolean {
    return at + this.separator.length <= lineEnd && text.startsWith(this.separator, at);
  }

  /** Only the first line counts as the bad record, so that a stray quote loses no other record. */
  private reject(
    problem: { reason: string },
    text: string,
    start: number,
    lineEnd: number,
  ): number {
    this.context.reject({ ...problem, line: this.context.line, text: text.slice(start, lineEnd) });
    return lineEnd;
  }
}

/** The line after a few line ends, or nothing if more text is needed. */
function lineAfterBlanks(text: string, from: number, isLast: boolean): string | undefined {
  const pattern = /[\n\r]{0,8}([^\n\r]*)/y;
  pattern.lastIndex = from;
  const line = pattern.exec(text)?.[1];
  return pattern.lastIndex < text.length || isLast ? line : undefined;
}
