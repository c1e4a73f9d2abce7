// Gathers rows into groups of typed columns, for the writers of Parquet and Arrow.
import { excerpt, MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { Checked } from "../../options/options.js";
import { type DataType, dataTypeName, type Field } from "../../records/data-type.js";
import { type Origin, placeOf } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import { sizeOfValue } from "../../records/row-size.js";
import { perShape, type Shape } from "../../records/shape.js";
import { jsonText } from "../../text/json-text.js";
import { isNumeric } from "../../values/numbers.js";
import { isCollection, isEmpty, type Value } from "../../values/value.js";
import { checkUtf8 } from "../core/binary/utf8-check.js";
import type { FormatFormatter, Text, WriteContext } from "../core/writing/writer.js";
import { type Adaptation, ColumnBuilder } from "./column-builder.js";
import type { Stored } from "./conversions.js";
import { inferType } from "./infer-type.js";
import { type columnarWriteOptions, typesForReadType } from "./write-options.js";

export interface StoredColumn extends Field {
  readonly values: Stored[];
}

/** Turns groups of columns into the bytes of a format. Each group has the same fields. */
export interface GroupEncoder {
  readonly adapt: Adaptation;
  /** A group has no rows only if it is the only one. */
  encode(columns: readonly StoredColumn[], rowCount: number): Buffer[];
  end(): Buffer[];
}

/** A group of long or wide records is written early, once its values take about this much memory. */
const MAX_GROUP_BYTES = 48 << 20;

/** Programs such as DuckDB refuse a file without any column. */
const PLACEHOLDER = "_empty";

const SAMPLE_HINT =
  "To let more records settle the columns, raise --row-group-size (rowGroupSize).";

export class ColumnarFormatter implements FormatFormatter {
  private readonly columns = new Map<string, ColumnBuilder>();
  private readonly columnsOf = perShape((shape) => shape.names.map((name) => this.columnFor(name)));
  private isSettled = false;
  private rowCount = 0;
  private size = 0;

  constructor(
    private readonly options: Checked<typeof columnarWriteOptions>,
    private readonly encoder: GroupEncoder,
    private readonly context: WriteContext,
  ) {}

  row(row: Row): Text {
    const columns = this.columnsOf(row.shape);
    try {
      for (let position = 0; position < columns.length; position++) {
        this.addField(columns[position], row, position);
      }
    } catch (error) {
      // The rows before it are still written, without any part of this one.
      for (const column of columns) column.truncate(this.rowCount);
      throw error;
    }
    this.rowCount++;
    // Each column takes a slot for the row, also those that the row lacks.
    this.size += 8 * this.columns.size;
    const isFull = this.rowCount >= this.options.rowGroupSize || this.size >= MAX_GROUP_BYTES;
    return isFull ? this.encodeGroup() : "";
  }

  end({ file }: Origin): Text {
    if (this.columns.size === 0 && this.rowCount === 0) {
      for (const [name, type] of file?.columnTypes ?? this.options.types ?? []) {
        this.columnFor(name).noteCandidate(type);
      }
    }
    const last = this.rowCount > 0 || !this.isSettled ? this.encodeGroup() : [];
    return [...last, ...this.encoder.end()];
  }

  headerAlone(shape: Shape): Text {
    this.columnsOf(shape);
    return [...this.encodeGroup(), ...this.encoder.end()];
  }

  private addField(column: ColumnBuilder, row: Row, position: number): void {
    const value = row.valueAt(position);
    checkUtf8(value, column.name);
    if (!column.set(this.rowCount, value, row, position)) throw misfit(column, value);
    if (column.isTextByDefault && !isEmpty(value)) this.checkFirstValue(column, value, row);
    this.size += sizeOfValue(value);
  }

  private checkFirstValue(column: ColumnBuilder, value: Value, row: Row): void {
    column.isTextByDefault = false;
    const type = inferType([value]);
    if (type.kind === "string") return;
    const { name } = column;
    this.context.warnOnce(`text by default: ${name}`, () => {
      const reason = `the field ${excerpt(name)} was empty in the first row group, so its values are written as text`;
      const hint = `Give the column its type, as in --otypes ${name}=${dataTypeName(type)} (types).\n${SAMPLE_HINT}`;
      return new MillraceWarning("SCHEMA_CHANGE", reason, { ...placeOf(row), field: name, hint });
    });
  }

  private columnFor(name: string): ColumnBuilder {
    let column = this.columns.get(name);
    if (column) return column;
    if (this.isSettled) {
      const reason = `the field ${excerpt(name)} is new, and the columns have been written`;
      throw new MillraceError("SCHEMA_CHANGE", reason, {
        field: name,
        hint: `Name all the fields with --columns (columns), or put the verb unsparsify before the writer.\n${SAMPLE_HINT}`,
      });
    }
    checkUtf8(name, name);
    const { types, readTypes } = this.options;
    const asRead = typesForReadType(readTypes?.get(name));
    const pinned = types?.get(name) ?? (asRead.length === 1 ? asRead[0] : undefined);
    column = new ColumnBuilder(name, pinned, this.encoder.adapt);
    for (const type of asRead) column.noteCandidate(type);
    this.columns.set(name, column);
    return column;
  }

  private encodeGroup(): Buffer[] {
    if (this.columns.size === 0) this.columnFor(PLACEHOLDER);
    const { rowCount } = this;
    this.isSettled = true;
    this.rowCount = this.size = 0;
    const columns = [...this.columns].map(([name, column]) => ({ name, ...column.take(rowCount) }));
    return this.encoder.encode(columns, rowCount);
  }
}

function misfit({ name, type, isPinned }: ColumnBuilder, value: Value): MillraceError {
  const held = typeof value === "string" ? value : jsonText(value, { multiline: false });
  const typeName = type ? dataTypeName(type) : "";
  const reason = `the field ${excerpt(name)} holds ${excerpt(held)}, which does not fit its column's type, ${typeName}`;
  const wider = widerTypeName(type, value);
  const remedy = `Give the column a type that holds all its values, as in --otypes ${name}=${wider} (types).`;
  return new MillraceError("SCHEMA_CHANGE", reason, {
    field: name,
    hint: isPinned ? remedy : `${remedy}\n${SAMPLE_HINT}`,
  });
}

function widerTypeName(type: DataType | undefined, value: Value): string {
  if (isCollection(value) || (type && ["list", "map", "struct"].includes(type.kind))) return "json";
  if (type?.kind !== "int" || !isNumeric(value)) return "string";
  const isInteger = typeof value === "bigint" || Number.isSafeInteger(value);
  return isInteger ? "int" : "float";
}
