import { excerpt, MillraceError, MillraceWarning } from "../../../errors/millrace-error.js";
import { filling } from "../../../records/filling.js";
import { type InputFile, placeOf } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import * as type from "../../../options/option-types.js";
import type { Checked, OptionTable } from "../../../options/options.js";
import type { RowLayout } from "../simd/layout.js";
import { type Colors, painterOf } from "./colors.js";
import { type LineStyle, paintedStyle } from "./line-style.js";
import { LineWriter } from "./line-writer.js";
import type { OutputBuffer } from "./output-buffer.js";
import { header, recordSeparator } from "./write-options.js";
import type { FormatFormatter, WriteContext } from "./writer-definition.js";

/** The options of CSV and its relatives. */
export const tableOptions = {
  recordSeparator,
  header,
  newHeaders: {
    type: type.toggle,
    flag: "--no-auto-unsparsify",
    help: "Writes a blank line and a new header when the field names change. Otherwise fields go in the columns of their names, and those that a record lacks are left empty. A record with new fields gets a warning if it has all the old ones, and is an error if not.",
  },
} satisfies OptionTable;

/** The columns that a table has so far. */
export interface TableColumns {
  /** The names of the header, then those of the fields that were written past its end. */
  readonly names: readonly string[];
  readonly headerSize: number;
}

/** Writes a header line, then a line of values for each row, with each field in its own column. */
export class TableFormatter implements FormatFormatter {
  private columns: TableColumns | undefined = undefined;
  /** For a shape that fits the columns, gives the function that puts its fields in their order. */
  private placementFor: (shape: Shape) => Placement | undefined = () => undefined;
  private readonly lines: LineWriter;

  constructor(
    private readonly options: Checked<typeof tableOptions> & { readonly colors?: Colors },
    private readonly style: LineStyle,
    private readonly context: WriteContext,
  ) {
    this.lines = new LineWriter(paintedStyle(style, options.colors));
  }

  row(row: Row, buffer: OutputBuffer): string {
    const { recordSeparator } = this.options;
    if (row.size === 0) {
      this.setColumns(undefined);
      return recordSeparator;
    }
    const place = this.placementFor(row.shape) ?? this.changeColumns(row, buffer);
    if (place !== inOrder) place(row);
    this.lines.add(buffer, row);
    return this.endingOf(row.shape);
  }

  layoutOf(shape: Shape): RowLayout | undefined {
    const isInOrder = this.placementFor(shape) === inOrder;
    return isInOrder ? this.lines.layoutOf(shape, this.endingOf(shape)) : undefined;
  }

  /**
   * With `newHeaders` there is no carry, so the output is not split: the columns may change at any
   * row, and most parts would have to run again.
   */
  carry(): TableColumns | null | undefined {
    return this.options.newHeaders ? undefined : (this.columns ?? null);
  }

  resume(columns: TableColumns | null): void {
    this.setColumns(columns ?? undefined);
  }

  headerAlone(shape: Shape, file?: InputFile): string {
    const { header, recordSeparator, colors } = this.options;
    if (!header) return "";
    const { encode, encodeEscaped, separator } = this.style;
    const escapedNames = encodeEscaped && file?.escapedNames;
    const names = shape.names.map((name) => escapedNames?.get(name) ?? encode(name));
    return names.map(painterOf(colors).key).join(separator) + recordSeparator;
  }

  /** The empty fields for the columns that a row does not reach, and the end of the line. */
  private endingOf(shape: Shape): string {
    const { recordSeparator } = this.options;
    const missing = (this.columns?.headerSize ?? 0) - shape.size;
    return missing > 0 ? this.style.separator.repeat(missing) + recordSeparator : recordSeparator;
  }

  /** Starts a table for a row that does not fit the columns, or adds columns for it. */
  private changeColumns(row: Row, buffer: OutputBuffer): Placement {
    const { columns, options } = this;
    const { shape } = row;
    if (!columns || options.newHeaders) {
      buffer.add((columns ? options.recordSeparator : "") + this.headerAlone(shape, row.file));
      this.setColumns({ names: shape.names, headerSize: shape.size });
      return inOrder;
    }
    // A record that lacks some columns and brings others is of another kind, not a longer one.
    if (!columns.names.every((name) => shape.has(name))) throw schemaChange(columns, shape);
    const names = [...new Set([...columns.names, ...shape.names])];
    if (options.header) {
      for (const field of names.slice(columns.names.length)) {
        this.context.warnOnce(`past the header: ${field}`, () => pastHeader(field, row));
      }
    }
    this.setColumns({ ...columns, names });
    return filling(names, "", { only: true });
  }

  private setColumns(columns: TableColumns | undefined): void {
    this.columns = columns;
    const names = columns?.names ?? [];
    this.placementFor = perShape((shape) => {
      const isInOrder = shape.names.every((name, at) => name === names[at]);
      if (this.options.newHeaders) {
        return isInOrder && shape.size === names.length ? inOrder : undefined;
      }
      return isInOrder ? inOrder : placementByName(shape, names);
    });
  }
}

type Placement = (row: Row) => Row;

const inOrder: Placement = (row) => row;

/** Gives nothing if the shape has a name that is not among the columns. */
function placementByName(shape: Shape, columns: readonly string[]): Placement | undefined {
  if (columns.filter((name) => shape.has(name)).length < shape.size) return undefined;
  const last = columns.findLastIndex((name) => shape.has(name));
  return filling(columns.slice(0, last + 1), "", { only: true });
}

const ALL_FIELDS_HINT = "Use the verb unsparsify, or name all fields with --columns (columns).";

function pastHeader(field: string, row: Row): MillraceWarning {
  const reason = `the field ${excerpt(field)} is not in the header, and is written in a column without a name`;
  const details = { ...placeOf(row), field, hint: ALL_FIELDS_HINT };
  return new MillraceWarning("SCHEMA_CHANGE", reason, details);
}

function schemaChange({ names, headerSize }: TableColumns, shape: Shape): MillraceError {
  const list = (some: readonly string[]): string => excerpt(some.join(","));
  const added = names.length > headerSize ? ` and ${list(names.slice(headerSize))} after it` : "";
  const reason = `the fields ${list(shape.names)} do not fit the header ${list(names.slice(0, headerSize))}${added}`;
  return new MillraceError("SCHEMA_CHANGE", reason, {
    hint: `${ALL_FIELDS_HINT} --no-auto-unsparsify (newHeaders) starts a new table instead.`,
  });
}
