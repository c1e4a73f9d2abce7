// Matches the rows of a sheet to its header, as the lines of a CSV file are.
import { MillraceWarning } from "../../errors/millrace-error.js";
import type { Checked } from "../../options/options.js";
import { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import {
  commentPrefixOf,
  type CommonReadOptions,
  type headerOptions,
  type lineOptions,
} from "../core/reading/read-options.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { shapeOfFields } from "../core/scanning/field-names.js";
import { titleHint } from "../core/scanning/table.js";
import { lettersOf } from "./columns.js";
import type { SheetRow } from "./sheet-parser.js";

export type TableOptions = CommonReadOptions &
  Checked<typeof headerOptions & Pick<typeof lineOptions, "dedupeNames">>;

/** A sheet leaves out its empty cells, so this many rows are held to see which columns it uses. */
const SAMPLE_ROWS = 1000;
const SAMPLE_CELLS = 200_000;

interface Columns {
  readonly first: number;
  readonly names: readonly string[];
  readonly shape: Shape;
}

export class SheetTable {
  private sample: SheetRow[] = [];
  private sampleCells = 0;
  private columns: Columns | undefined;

  constructor(
    private readonly options: TableOptions,
    private readonly context: ReadContext,
  ) {}

  add(row: SheetRow): void {
    if (row.number <= this.options.skipLines || this.takeComment(row)) return;
    if (this.columns) {
      this.emit(row, this.columns);
      return;
    }
    this.sampleCells += row.values.length;
    if (this.sample.push(row) >= SAMPLE_ROWS || this.sampleCells >= SAMPLE_CELLS) this.flush();
  }

  /** Emits the rows that are held. */
  flush(): void {
    const { sample, options } = this;
    if (sample.length === 0) return;
    this.sample = [];
    const columns = (this.columns = this.columnsOf(sample));
    const rows = options.header ? sample.slice(1) : sample;
    this.declareDates(rows, columns);
    for (const row of rows) this.emit(row, columns);
  }

  private takeComment(row: SheetRow): boolean {
    const prefix = commentPrefixOf(this.options);
    const [first] = row.values;
    // An error value such as #N/A starts as a comment does.
    const isComment = prefix !== undefined && typeof first === "string" && first.startsWith(prefix);
    if (!isComment || /^#(?:N\/A|[A-Z/0]+[!?])$/.test(first)) return false;
    this.context.comment(textOfRow(row));
    return true;
  }

  /** A column without a name gets its number. Empty columns to the left of a header are left out. */
  private columnsOf(sample: readonly SheetRow[]): Columns {
    const { header, dedupeNames } = this.options;
    const first = header ? Math.min(...sample.map((row) => row.firstColumn)) : 0;
    const length = Math.max(...sample.map((row) => row.values.length)) - first;
    const given = Array.from({ length }, (_, at) => (header ? sample[0].textAt(first + at) : ""));
    if (header) this.checkForTitle(sample, length);
    const names = given.map((name, at) => name || String(first + at + 1));
    return { first, names, shape: shapeOfFields(names, dedupeNames) };
  }

  private checkForTitle(sample: readonly SheetRow[], width: number): void {
    const isFull = (row: SheetRow): boolean => 2 * Object.keys(row.values).length > width;
    const fullRow = width > 2 && !isFull(sample[0]) ? sample.find(isFull) : undefined;
    if (!fullRow) return;
    const { context } = this;
    const details = { file: context.file.name, line: sample[0].number };
    const hint = titleHint(fullRow.number - 1);
    const reason = "many names in the header are empty";
    context.warn(new MillraceWarning("WRONG_FORMAT", reason, { ...details, hint }));
  }

  /** Rows that are copied, as by a sort, forget which cells were dates, so the file notes it. */
  private declareDates(rows: readonly SheetRow[], { first, shape }: Columns): void {
    const dated = rows.filter((row) => row.types);
    const declared = shape.names.flatMap((name, position) => {
      const column = first + shape.slots[position];
      const type = dated.find((row) => row.typeAt(column))?.typeAt(column);
      return type ? [[name, type] as const] : [];
    });
    if (declared.length > 0) this.context.file.columnTypes = new Map(declared);
  }

  private emit(row: SheetRow, { first, names, shape }: Columns): void {
    const { context, options } = this;
    context.line = row.number;
    const end = first + names.length;
    if (row.firstColumn >= first && row.values.length <= end) {
      context.emit(new Row(shape, row, first), row.number);
    } else if (options.ragged) {
      const wider = Array.from({ length: Math.max(end, row.values.length) }, (_, column) =>
        column >= first && column < end ? names[column - first] : String(column + 1),
      );
      const all = shapeOfFields(wider, options.dedupeNames);
      const used = all.names.filter((_, at) => all.slots[at] >= Math.min(first, row.firstColumn));
      context.emit(new Row(all.select(used), row), row.number);
    } else {
      const stray = lettersOf(row.firstColumn < first ? row.firstColumn : row.values.length - 1);
      context.reject({
        reason: `the cell ${stray}${row.number} lies outside the table's columns, ${lettersOf(first)} to ${lettersOf(end - 1)}`,
        line: row.number,
        text: textOfRow(row),
        hint: "To accept cells in any column, use --allow-ragged-csv-input (ragged).",
      });
    }
  }
}

function textOfRow(row: SheetRow): string {
  return Array.from(row.values, (_, column) => row.textAt(column)).join(",");
}
