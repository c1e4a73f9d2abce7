import type { TextChunk } from "../../records/text-chunk.js";
import { MINUS } from "../../values/characters.js";
import { addTrimmedField, endWithoutBlanks, skipBlanks } from "../core/scanning/blanks.js";
import { advance, columnWidths, type FixedWidths } from "./fixed-width.js";
import { type LineOptions, LineScanner } from "../core/scanning/line-scanner.js";
import type { ReadContext } from "../core/reading/reader.js";
import { type Separators, separatorsOf, type SplitOptions } from "../core/scanning/separators.js";
import { Table, type TableOptions } from "../core/scanning/table.js";

export interface PprintOptions
  extends LineOptions, TableOptions, Omit<SplitOptions, "repeatSeparator"> {
  readonly barred: boolean;
  readonly fixed: FixedWidths | undefined;
}

// This is built from a string, because the build escapes non-ASCII characters only in strings, and
// an ASCII bundle loads faster.
const BORDER = new RegExp("^(?:\\+-[-+]*|[┌├└]─[─┬┼┴┐┤┘]*)$");
/** A line of single dashes is a row of empty fields, not an underline. */
const UNDERLINE = /^(?=.*[-=]{2})[-=+ ]+$/;
const BARS = ["|", "│"];

/** Reads aligned tables: plain, barred or of fixed widths. A blank line starts another table. */
export class PprintScanner extends LineScanner {
  private readonly table: Table;
  private readonly separators: Separators;
  private hasLines = false;
  private hasBorder = false;
  /** What stands between the cells of the current table, if it is barred. */
  private bars: { readonly bar: string; readonly separators: Separators } | undefined;
  private widths: readonly number[] = [];

  constructor(
    private readonly options: PprintOptions,
    context: ReadContext,
  ) {
    super(options, context);
    this.table = new Table(options, context, true);
    this.separators = separatorsOf(options.separator, options.separatorRegex);
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { text } = chunk;
    const first = skipBlanks(text, start, end);
    const last = endWithoutBlanks(text, first, end);
    if (first === end) {
      this.table.restart();
      this.hasLines = this.hasBorder = false;
    } else if (this.isRule(text, first, last)) {
      this.hasBorder = true;
    } else {
      if (!this.hasLines) this.startTable(text.slice(start, end));
      const firstField = chunk.size;
      if (this.options.fixed) this.addFixedFields(chunk, start, last);
      else if (this.bars) this.addBarredFields(chunk, first, last, this.bars);
      else this.addSeparatedFields(chunk, start, end);
      this.hasLines = true;
      this.table.addLine(chunk, firstField, start, end);
    }
    return end;
  }

  private isRule(text: string, start: number, end: number): boolean {
    const { fixed } = this.options;
    if (this.hasLines && !fixed && !this.bars) return false;
    if (!"+-=┌├└".includes(text[start])) return false;
    return (fixed ? UNDERLINE : BORDER).test(text.slice(start, end));
  }

  private startTable(line: string): void {
    const { fixed, barred } = this.options;
    if (fixed) this.widths = columnWidths(fixed, line);
    const trimmed = line.trim();
    const bar = BARS.find(
      (known) =>
        trimmed.startsWith(known) && (barred || this.hasBorder || trimmed.endsWith(` ${known}`)),
    );
    this.bars = bar === undefined ? undefined : { bar, separators: separatorsOf(bar) };
  }

  private addSeparatedFields(chunk: TextChunk, start: number, end: number): void {
    const { separators } = this;
    for (let at = start; at < end; at = separators.after) {
      const fieldEnd = separators.find(chunk.text, at, end);
      if (fieldEnd > at) this.addCell(chunk, at, fieldEnd);
    }
  }

  private addBarredFields(
    chunk: TextChunk,
    start: number,
    end: number,
    { bar, separators }: NonNullable<typeof this.bars>,
  ): void {
    const first = chunk.text[start] === bar ? start + 1 : start;
    for (let at = first; at < end; at = separators.after) {
      addTrimmedField(chunk, at, separators.find(chunk.text, at, end));
    }
  }

  /** A line whose last columns are blank often stops short, and is still a whole record. */
  private addFixedFields(chunk: TextChunk, start: number, end: number): void {
    const least = this.table.width;
    for (let at = start, column = 0; at < end || column < least; column++) {
      const fieldEnd = advance(chunk.text, at, end, this.widths.at(column) ?? Infinity);
      this.addCell(chunk, at, fieldEnd);
      at = fieldEnd;
    }
  }

  /** A dash stands for an empty value, though not for an empty name. */
  private addCell(chunk: TextChunk, start: number, end: number): void {
    const first = skipBlanks(chunk.text, start, end);
    const last = endWithoutBlanks(chunk.text, first, end);
    const isDash = last === first + 1 && chunk.text.charCodeAt(first) === MINUS;
    chunk.addField(first, isDash && (this.hasLines || !this.options.header) ? first : last);
  }
}
