import { excerpt, MillraceWarning } from "../../errors/millrace-error.js";
import { Foreign } from "../../records/cell.js";
import type { Row } from "../../records/row.js";
import { detachText } from "../../values/detach.js";
import { dialectOf, type TextChunk } from "../../records/text-chunk.js";
import { BACKSLASH, TAB } from "../../values/characters.js";
import {
  SeparatorFinder,
  type Separators,
  separatorsOf,
  type SplitOptions,
} from "../core/scanning/separators.js";
import {
  checkJson,
  checkOneColumn,
  checkQuotedNames,
  QUOTED_TSV_HINT,
} from "../core/reading/format-signs.js";
import { checkFieldCount } from "../core/reading/limits.js";
import { type LineOptions, LineScanner } from "../core/scanning/line-scanner.js";
import type { Boundary, FormatWarning, ReadContext } from "../core/reading/reader-definition.js";
import { Table, type TableOptions, titleHint } from "../core/scanning/table.js";
import { DelimitedLineScanner } from "../core/scanning/delimited-lines.js";
import { hasOwnSpelling, unescapeName, unescapeValue } from "./escapes.js";
import { findQuotedField, looksLikeWindowsPath } from "./signs.js";

export type TsvOptions = LineOptions & TableOptions & SplitOptions;

export class TsvScanner extends LineScanner {
  private readonly separators: Separators;
  private readonly backslashes = new SeparatorFinder("\\");
  private readonly table: Table;

  constructor(
    private readonly options: TsvOptions,
    context: ReadContext,
  ) {
    super(options, context);
    const { separator, separatorRegex, repeatSeparator } = options;
    this.separators = separatorsOf(separator, separatorRegex);
    this.table = new Table(options, context, true, hintForQuotes);
    const isUsual = separator === "\t" && !separatorRegex && !repeatSeparator;
    if (isUsual && this.lineEnds.custom === undefined) {
      this.dialect = dialectOf("tsv", "\t");
      const { commentPrefix } = this;
      const syntax = { separator: TAB, special: BACKSLASH, isRfcQuote: false, commentPrefix };
      this.delimitedLines = new DelimitedLineScanner(syntax, this.table);
    }
  }

  override scan(text: string, isLast: boolean): number {
    const { line } = this.context;
    try {
      return super.scan(text, isLast);
    } finally {
      // The lines before a bad record are checked too, wherever the chunks were cut.
      this.checkQuotes(text, text.length, line);
    }
  }

  override scanBytes(bytes: Buffer): number {
    const { line } = this.context;
    const taken = super.scanBytes(bytes);
    this.checkQuotes(bytes, taken, line);
    return taken;
  }

  override canSkipLine(): boolean {
    return super.canSkipLine() && this.table.width > 0;
  }

  boundary(): Boundary | undefined {
    return this.lineBoundary(this.table.state);
  }

  checkFormat(firstLines: readonly string[]): FormatWarning | undefined {
    const { table, dialect, options } = this;
    if (!options.header) return undefined;
    const isOpen = table.width === 1 && !table.hasWarnedOfTitle && dialect !== undefined;
    return (
      checkJson(firstLines, "TSV") ??
      (isOpen ? checkOneColumn(firstLines, "TSV") : checkQuotedNames(table.names))
    );
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { text } = chunk;
    const { separators, table, options } = this;
    if (start === end && table.width === 1 && !options.ragged) {
      this.rejectBlankLine();
      return end;
    }
    const firstField = chunk.size;
    const hasEscapes = this.backslashes.find(text, start, end) < end;
    const isHeader = table.width === 0 && options.header;
    let spellings: Map<number, string> | undefined;
    for (let at = start; at <= end; at = separators.after) {
      const fieldEnd = separators.find(text, at, end);
      if (fieldEnd === at && options.repeatSeparator) continue;
      checkFieldCount(chunk.size - firstField);
      if (!hasEscapes) {
        chunk.addField(at, fieldEnd);
      } else if (isHeader) {
        this.addName(chunk, text.slice(at, fieldEnd));
      } else {
        const field = text.slice(at, fieldEnd);
        const value = unescapeValue(field);
        if (value !== field) this.checkPath(field, chunk.size - firstField);
        if (hasOwnSpelling(field, value)) (spellings ??= new Map()).set(chunk.size, field);
        chunk.addDecodedField(value);
      }
    }
    const row = table.addLine(chunk, firstField, start, end);
    if (row && spellings) this.keepSpellings(row, spellings);
    return end;
  }

  private checkQuotes(lines: string | Buffer, length: number, firstLine: number): void {
    // Names in quotes have a warning of their own.
    if (this.options.separator !== "\t" || this.table.names.at(0)?.startsWith('"')) return;
    const found = findQuotedField(lines, length);
    const { context } = this;
    if (!found || firstLine + found.linesBefore >= context.line) return;
    const reason = `the value ${excerpt(found.text.slice(1, -1))} stands in quotes, which are text in TSV`;
    const details = {
      file: context.file.name,
      line: firstLine + found.linesBefore,
      hint: QUOTED_TSV_HINT,
    };
    context.warnOnce("quotes", () => new MillraceWarning("BAD_VALUE", reason, details));
  }

  private checkPath(text: string, position: number): void {
    if (!looksLikeWindowsPath(text)) return;
    const { context } = this;
    const field = this.table.names.at(position) ?? String(position + 1);
    const reason = `the field "${field}" seems to hold a Windows path, in which TSV takes \\t, \\n, \\r and \\\\ for escapes`;
    const hint = "To keep backslashes as they are, use --itsvlite (readTsvlite), or --auto (auto).";
    const details = { file: context.file.name, line: context.line, field, hint };
    context.warnOnce(`path in ${field}`, () => new MillraceWarning("BAD_VALUE", reason, details));
  }

  /** Makes a writer of TSV repeat the input's own spelling of these fields, such as `\N`. */
  private keepSpellings(row: Row, spellings: ReadonlyMap<number, string>): void {
    for (let position = 0; position < row.size; position++) {
      const spelling = spellings.get(row.sourceFieldAt(position));
      if (spelling === undefined) continue;
      const text = detachText(row.textAt(position));
      row.setAt(position, new Foreign(text, text, detachText(spelling)));
    }
  }

  private addName(chunk: TextChunk, field: string): void {
    const name = unescapeName(field);
    chunk.addDecodedField(name);
    if (!hasOwnSpelling(field, name)) return;
    (this.context.file.escapedNames ??= new Map()).set(detachText(name), detachText(field));
  }

  private rejectBlankLine(): void {
    const hints = [
      "To read it as an empty value, use --allow-ragged-tsv-input (ragged).",
      titleHint("N"),
    ];
    const reason = "the line is blank, in a table of one column";
    this.context.reject({ reason, line: this.context.line, text: "", hint: hints.join("\n") });
  }
}

function hintForQuotes(line: string): string | undefined {
  return /(?:^|\t)"/.test(line) ? QUOTED_TSV_HINT : undefined;
}
