import { MillraceWarning } from "../../../errors/millrace-error.js";
import { Row } from "../../../records/row.js";
import { Shape } from "../../../records/shape.js";
import type { TextChunk } from "../../../records/text-chunk.js";
import { shapeOfFields } from "./field-names.js";
import { checkFieldCount } from "../reading/limits.js";
import type { ReadContext } from "../reading/reader-definition.js";

export interface TableOptions {
  readonly header: boolean;
  readonly ragged: boolean;
  readonly dedupeNames: boolean;
}

/** A title is taken to have no more lines than this. */
const TITLE_LINES = 10;

const RAGGED_HINT = "To accept lines of any length, use --allow-ragged-csv-input (ragged).";
const FOOTER_HINT = `If a footer starts here, use --skip-footer N (skipFooter), or --auto (auto).\n${RAGGED_HINT}`;

/** Matches the lines of a format with a header to that header. */
export class Table {
  /** The number of columns, or 0 before the header. */
  width = 0;
  names: readonly string[] = [];
  hasRows = false;
  /** Whether the user has been told that the header may be a title. */
  hasWarnedOfTitle = false;
  /** The shape of the lines that have the header's width. */
  shape = Shape.empty;
  private ragged = { width: 0, shape: Shape.empty };
  private headerLine = 0;

  /** `padsShortLines` says whether a ragged line gets empty fields for those it lacks, or none. */
  constructor(
    private readonly options: TableOptions,
    private readonly context: ReadContext,
    private readonly padsShortLines: boolean,
    private readonly hintForLine?: (line: string) => string | undefined,
  ) {}

  /**
   * For `Scanner.boundary`. There is no boundary in the first lines below the header, since a bad
   * line there gets a hint about titles that a worker would not give.
   */
  get state(): string | undefined {
    const isPastTop = this.width > 0 && this.context.line - this.headerLine > TITLE_LINES;
    return isPastTop ? String(this.hasRows) : undefined;
  }

  /** Makes the next line a header again. */
  restart(): void {
    this.width = 0;
  }

  /**
   * Takes a line whose fields are the last ones in the chunk, from `firstField` on. Gives the row
   * that was emitted for it, if any.
   */
  addLine(chunk: TextChunk, firstField: number, start: number, end: number): Row | undefined {
    const count = chunk.size - firstField;
    if (count === this.width && count > 0) {
      this.hasRows = true;
      const row = new Row(this.shape, chunk, firstField);
      this.context.emit(row, this.context.line, start, end);
      return row;
    }
    if (count <= 1 && chunk.text.slice(start, end).trim() === "") return undefined;
    if (this.width === 0) return this.addFirstLine(chunk, firstField, start, end);
    if (this.options.ragged) return this.addRaggedLine(chunk, firstField, start, end);
    this.reject(count, chunk.text.slice(start, end));
    return undefined;
  }

  /** Takes and counts lines of the header's width. `bounds` has the start and the end of each. */
  addFullLines(
    chunk: TextChunk,
    firstField: number,
    bounds: readonly number[],
    count: number,
  ): void {
    const { context, shape, width } = this;
    for (let index = 0; index < count; index++, context.line++) {
      this.hasRows = true;
      const row = new Row(shape, chunk, firstField + index * width);
      context.emit(row, context.line, bounds[2 * index], bounds[2 * index + 1]);
    }
  }

  private addFirstLine(
    chunk: TextChunk,
    firstField: number,
    start: number,
    end: number,
  ): Row | undefined {
    const { header, dedupeNames } = this.options;
    const length = chunk.size - firstField;
    if (length === 0) return undefined;
    checkFieldCount(length);
    this.names = Array.from({ length }, (_, index) =>
      header ? chunk.textAt(firstField + index) : String(index + 1),
    );
    this.width = length;
    this.shape = shapeOfFields(this.names, dedupeNames);
    this.ragged = { width: length, shape: this.shape };
    this.headerLine = this.context.line;
    this.hasRows = false;
    if (header) this.context.noteHeader();
    if (!header) return this.addLine(chunk, firstField, start, end);
    if (!this.hasWarnedOfTitle && looksPadded(this.names)) {
      this.warnOfHeader("many names in the header are empty", titleHint("N"));
    }
    return undefined;
  }

  private addRaggedLine(chunk: TextChunk, firstField: number, start: number, end: number): Row {
    const { context, names } = this;
    while (this.padsShortLines && chunk.size - firstField < this.width) chunk.addDecodedField("");
    const width = chunk.size - firstField;
    if (width !== this.ragged.width) {
      checkFieldCount(width);
      const own = Array.from({ length: width }, (_, index) => names.at(index) ?? String(index + 1));
      this.ragged = { width, shape: shapeOfFields(own, this.options.dedupeNames) };
    }
    const row = new Row(this.ragged.shape, chunk, firstField);
    context.emit(row, context.line, start, end);
    return row;
  }

  private reject(count: number, text: string): void {
    const { context, width } = this;
    const { line } = context;
    const reason = `the line has ${count} ${count === 1 ? "field" : "fields"}, but the header has ${width}`;
    const lineHint = this.hintForLine?.(text) ?? (2 * count <= width ? FOOTER_HINT : RAGGED_HINT);
    const isNearTop = line - this.headerLine <= TITLE_LINES;
    const mayBeHeader = count > width && isNearTop && (2 * width <= count || !this.hasRows);
    if (!mayBeHeader || this.hasWarnedOfTitle) {
      context.reject({ reason, line, text, hint: lineHint });
      return;
    }
    const hint = titleHint(line - 1);
    this.hasWarnedOfTitle = true;
    context.reject({ reason, line, text, hint: `${hint}\n${lineHint}` });
    // `reject` has returned, so bad records are being skipped. With a wrong header that would be
    // all of them, which calls for a warning.
    if (width === 1) this.warnOfHeader("the header has only one field", hint);
  }

  private warnOfHeader(reason: string, hint: string): void {
    this.hasWarnedOfTitle = true;
    const details = { file: this.context.file.name, line: this.headerLine, hint };
    this.context.warn(new MillraceWarning("WRONG_FORMAT", reason, details));
  }
}

/** A spreadsheet pads a title, or a line of column groups, to the width of the table below it. */
function looksPadded(names: readonly string[]): boolean {
  const lastNamed = names.findLastIndex((name) => name !== "");
  const gaps = names.slice(1, lastNamed).filter((name) => name === "").length;
  return lastNamed <= 0 ? names.length > 2 : gaps >= 2 && 3 * gaps >= names.length;
}

export function titleHint(lines: number | "N"): string {
  return `If a title stands above the header, pass over it with --skip-lines ${lines} (skipLines), or use --auto (auto).`;
}
