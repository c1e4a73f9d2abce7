// Writes rows as the one sheet of a workbook, as they come.
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { MAX_BYTES_PER_UNIT } from "../../text/utf8.js";
import { isFloat } from "../../values/numbers.js";
import { displayWidth } from "../core/writing/display-width.js";
import type { FormatFormatter, Text } from "../core/writing/writer.js";
import { cellAt, textCell } from "./cell-xml.js";
import { lettersOf, MAX_COLUMNS, MAX_ROWS } from "./columns.js";
import { ZipWriter } from "./container/zip-writer.js";
import { fixedParts, SHEET_END, SHEET_PATH, sheetStart } from "./workbook-parts.js";

interface Column {
  readonly index: number;
  readonly letters: string;
  /** The XML of its cell in the header. */
  readonly heading: string;
  width: number;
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
      if (!this.hasStarted) column.width = Math.max(column.width, widthAt(row, position));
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
    const column = {
      index,
      letters: lettersOf(index),
      heading: textCell(name, name, "header"),
      width,
    };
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
    const headings = columns.map(({ letters, heading }) => `<c r="${letters}1"${heading}`);
    return (
      sheetStart(widths, hasHeader) + (hasHeader ? `<row r="1">${headings.join("")}</row>` : "")
    );
  }
}

function widthAt(row: Row, position: number): number {
  const text = row.textAt(position);
  const isNumber = isFloat(row.valueAt(position)) && cellAt(row, position)?.startsWith(">");
  return isNumber ? Math.min(text.length, FLOAT_WIDTH) : widthOf(text);
}

function widthOf(text: string): number {
  return displayWidth(text.slice(0, MAX_WIDTH));
}

function sheetIsFull(limit: string): MillraceError {
  return new MillraceError("LIMIT_EXCEEDED", `a sheet of Excel holds no more than ${limit}`, {
    hint: "Write Parquet or CSV, or divide the data with the verbs split or cut.",
  });
}
