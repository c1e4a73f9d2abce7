import type { TextChunk } from "../../records/text-chunk.js";
import { BACKSLASH } from "../../values/characters.js";
import { addTrimmedField, endWithoutBlanks, skipBlanks } from "../core/scanning/blanks.js";
import { SeparatorFinder } from "../core/scanning/separators.js";
import { type LineOptions, LineScanner } from "../core/scanning/line-scanner.js";
import type { ReadContext } from "../core/reading/reader.js";
import { Table, type TableOptions } from "../core/scanning/table.js";

const RULE_CELL = /^:?-+:?$/;

export class MarkdownScanner extends LineScanner {
  private readonly bars = new SeparatorFinder("|");
  private readonly table: Table;
  private linesInTable = 0;

  constructor(options: LineOptions & TableOptions, context: ReadContext) {
    super(options, context);
    this.table = new Table(options, context, true);
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { text } = chunk;
    const first = skipBlanks(text, start, end);
    if (first === end) {
      this.table.restart();
      this.linesInTable = 0;
    } else if (this.bars.find(text, first, end) === end) {
      const reason = "the line is not a row of a Markdown table";
      this.context.reject({ reason, line: this.context.line, text: text.slice(start, end) });
    } else {
      const firstField = chunk.size;
      this.addCells(chunk, first, endWithoutBlanks(text, first, end));
      // Further down, a row of dashes is data.
      const isHeaderRule = ++this.linesInTable === 2 && isRule(chunk, firstField);
      if (!isHeaderRule) this.table.addLine(chunk, firstField, start, end);
    }
    return end;
  }

  /** The bars at either end of a row are optional. */
  private addCells(chunk: TextChunk, start: number, end: number): void {
    const { text } = chunk;
    for (let at = text[start] === "|" ? start + 1 : start; at < end;) {
      const firstBar = this.bars.find(text, at, end);
      let bar = firstBar;
      while (bar < end && isEscaped(text, at, bar)) bar = this.bars.find(text, bar + 1, end);
      if (bar === firstBar) addTrimmedField(chunk, at, bar);
      else chunk.addDecodedField(unescapeBars(text.slice(at, bar).trim()));
      at = bar + 1;
    }
  }
}

function isRule(chunk: TextChunk, firstField: number): boolean {
  for (let field = firstField; field < chunk.size; field++) {
    if (!RULE_CELL.test(chunk.textAt(field))) return false;
  }
  return true;
}

function isEscaped(text: string, start: number, bar: number): boolean {
  let at = bar;
  while (at > start && text.charCodeAt(at - 1) === BACKSLASH) at--;
  return (bar - at) % 2 === 1;
}

function unescapeBars(cell: string): string {
  return cell.replace(/(\\+)(\|?)/g, (whole, backslashes: string, bar: string) =>
    bar ? backslashes.slice(0, backslashes.length >> 1) + bar : whole,
  );
}
