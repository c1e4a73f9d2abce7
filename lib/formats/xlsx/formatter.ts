// Writes rows as the one sheet of a workbook, as they come.
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { textOf } from "../../text/text.js";
import { MAX_BYTES_PER_UNIT } from "../../text/utf8.js";
import { isFloat } from "../../values/numbers.js";
import type { Value } from "../../values/value.js";
import { displayWidth } from "../core/writing/display-width.js";
import type { FormatFormatter, Text } from "../core/writing/writer.js";
import { cellAt, isTextCell, textCell } from "./cell-xml.js";
import { lettersOf, MAX_COLUMNS, MAX_ROWS } from "./columns.js";
import { ZipWriter } from "./container/zip-writer.js";
import { fixedParts, SHEET_END, SHEET_PATH, sheetStart } from "./workbook-parts.js";

interface Column {
  readonly index: number;
  readonly letters: string;
  width: number;
  /** The heading of a column of numbers or dates stands at the right, as they do. */
  hasText: boolean;
}

/** The widths and the header come before the rows, so this many rows are held to settle them. */
const SAMPLE_ROWS = 1000;
const SAMPLE_LENGTH = 8 << 20;

/** The text that is compressed at once. */
const PIECE_LENGTH = 1 << 17;

/** Widths are in characters. Excel shows no more than about twelve digits of a float. */
const MIN_WIDTH = 8;
const MAX_WIDTH = 60;
const FLOAT_WIDTH = 12;
const PADDING = 2;
const BOLD_FACTOR = 1.1;

export class XlsxFormatter implements FormatFormatter {
  private readonly zip = new ZipWriter();
  private readonly columns = new Map<string, Column>();
  private readonly placesOf = perShape((shape) => this.place(shape));
  private rowNumber: number;
  private pending = "";
  private hasStarted = false;

  constructor(private readonly options: { readonly header: boolean; readonly sheet: string }) {
    this.rowNumber = options.header ? 1 : 0;
  }

  row(row: Row): Text {
    if (this.rowNumber === MAX_ROWS) throw sheetIsFull(`${MAX_ROWS} rows`);
    const number = this.rowNumber + 1;
    let xml = `<row r="${number}">`;
    for (const { column, position } of this.placesOf(row.shape)) {
      const cell = cellAt(row, position);
      if (cell === undefined) continue;
      xml += `<c r="${column.letters}${number}"${cell}`;
      if (!this.hasStarted) measure(column, cell, row.valueAt(position));
    }
    this.zip.checkRoom(MAX_BYTES_PER_UNIT * (this.pending.length + xml.length));
    this.pending += `${xml}</row>`;
    this.rowNumber = number;
    const isDue = this.hasStarted
      ? this.pending.length >= PIECE_LENGTH
      : number > SAMPLE_ROWS || this.pending.length >= SAMPLE_LENGTH;
    return isDue ? this.flush(false) : "";
  }

  end(): Text {
    this.pending += SHEET_END;
    return this.flush(true);
  }

  headerAlone(shape: Shape): Text {
    this.place(shape);
    return this.end();
  }

  /** The fields of a shape in the order of their columns, which is the order that cells must have. */
  private place(shape: Shape): { column: Column; position: number }[] {
    return shape.names
      .map((name, position) => ({ column: this.columnFor(name), position }))
      .sort((a, b) => a.column.index - b.column.index);
  }

  private columnFor(name: string): Column {
    const known = this.columns.get(name);
    if (known) return known;
    const { header } = this.options;
    if (this.hasStarted && header) {
      const reason = `the field ${excerpt(name)} is new, and the header has been written`;
      const hint =
        "Name all the fields with --columns (columns), or put the verb unsparsify before the writer.";
      throw new MillraceError("SCHEMA_CHANGE", reason, { field: name, hint });
    }
    const index = this.columns.size;
    if (index === MAX_COLUMNS) throw sheetIsFull(`${MAX_COLUMNS} columns`);
    const width = header ? Math.ceil(BOLD_FACTOR * widthOf(name)) : 0;
    // A name that no cell can hold is refused now, with the record that brings it.
    textCell(name, name);
    const column = { index, letters: lettersOf(index), width, hasText: false };
    this.columns.set(name, column);
    return column;
  }

  private flush(isLast: boolean): Buffer[] {
    const { zip } = this;
    zip.append((this.hasStarted ? "" : this.start()) + this.pending, isLast);
    this.pending = "";
    if (isLast) zip.finish();
    return zip.take();
  }

  /** Writes the parts before the sheet, and gives the sheet's text up to its first record. */
  private start(): string {
    const { zip, options } = this;
    this.hasStarted = true;
    for (const [path, xml] of fixedParts(options.sheet)) zip.addPart(path, xml);
    zip.startPart(SHEET_PATH);
    const columns = [...this.columns.values()];
    const hasHeader = options.header && columns.length > 0;
    const widths = columns.map(
      ({ width }) => Math.min(Math.max(width, MIN_WIDTH), MAX_WIDTH) + PADDING,
    );
    const headings = [...this.columns].map(([name, { letters, hasText }]) => {
      return `<c r="${letters}1"${textCell(name, name, hasText ? "header" : "numberHeader")}`;
    });
    return (
      sheetStart(widths, hasHeader) + (hasHeader ? `<row r="1">${headings.join("")}</row>` : "")
    );
  }
}

function measure(column: Column, cell: string, value: Value): void {
  const isText = isTextCell(cell);
  const most = isFloat(value) && !isText ? FLOAT_WIDTH : MAX_WIDTH;
  column.width = Math.max(column.width, Math.min(widthOf(textOf(value)), most));
  column.hasText ||= isText;
}

function widthOf(text: string): number {
  return displayWidth(text.slice(0, MAX_WIDTH));
}

function sheetIsFull(limit: string): MillraceError {
  return new MillraceError("LIMIT_EXCEEDED", `a sheet of Excel holds no more than ${limit}`, {
    hint: "Write Parquet or CSV, or divide the data with the verbs split or cut.",
  });
}
