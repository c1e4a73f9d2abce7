// Rows over columns. A column is decoded when one of its fields is first asked for, so a job pays
// only for the columns that it uses.
import { excerpt } from "../../errors/millrace-error.js";
import type { ColumnRun, Entries } from "../../records/column-run.js";
import { type DataType, type Field, mayHoldCollections } from "../../records/data-type.js";
import { Row } from "../../records/row.js";
import { Shape } from "../../records/shape.js";
import type { Source } from "../../records/source.js";
import { textOf } from "../../text/text.js";
import type { Value } from "../../values/value.js";
import { BATCH_END, type Reading } from "../core/binary/binary-reader.js";
import { asDamage } from "../core/binary/damage.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import type { Values } from "./stored-values.js";

export interface Column extends Field {
  /** Is called at most once, and only if the column is used. */
  decode(): Values;
}

/** A row group of Parquet, or a record batch of Arrow. */
export interface ColumnGroup {
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** The name of the format, and of the group in its input, for messages. */
  readonly title: string;
  readonly name: string;
}

/** Columns are read so fast that with smaller batches the cost of each batch would matter. */
const BATCH_SIZE = 4096;

/** Emits the rows of a group. Their number in the input stands in for a line number. */
export function* emitRows(group: ColumnGroup, context: ReadContext): Reading {
  const columns = new DecodedColumns(group, context.file.name);
  for (let firstRow = 0; firstRow < group.rowCount; firstRow += BATCH_SIZE) {
    const size = Math.min(BATCH_SIZE, group.rowCount - firstRow);
    context.emitColumns(new BatchColumns(columns, firstRow, size));
    yield BATCH_END;
  }
}

class DecodedColumns {
  readonly shape: Shape;
  readonly mayNest: boolean;
  private readonly decoded: (Values | undefined)[];

  constructor(
    readonly group: ColumnGroup,
    private readonly file: string | undefined,
  ) {
    this.shape = Shape.of(group.columns.map(({ name }) => name));
    this.mayNest = group.columns.some((column) => mayHoldCollections(column.type));
    this.decoded = group.columns.map(() => undefined);
  }

  valueAt(column: number, row: number): Value {
    try {
      return this.valuesOf(column)(row);
    } catch (cause) {
      throw this.damageIn(column, cause);
    }
  }

  use<T>(column: number, action: (values: Values) => T): T {
    try {
      return action(this.valuesOf(column));
    } catch (cause) {
      throw this.damageIn(column, cause);
    }
  }

  private valuesOf(column: number): Values {
    return (this.decoded[column] ??= this.group.columns[column].decode());
  }

  private damageIn(column: number, cause: unknown): Error {
    const { columns, title, name } = this.group;
    const field = columns[column].name;
    const part = `the column ${excerpt(field)} of ${name}`;
    return asDamage(cause, title, { file: this.file, field, part });
  }
}

/** The records of one batch. */
class BatchColumns implements ColumnRun {
  readonly shape: Shape;
  private readonly source: ColumnSource;

  constructor(
    private readonly columns: DecodedColumns,
    private readonly firstRow: number,
    readonly size: number,
  ) {
    this.shape = columns.shape;
    this.source = new ColumnSource(columns, firstRow);
  }

  rowAt(index: number): Row {
    return new Row(this.shape, this.source, index << this.source.columnBits);
  }

  typeAt(position: number): DataType {
    return this.source.typeAt(position);
  }

  valueAt(position: number, index: number): Value {
    return this.columns.valueAt(position, this.firstRow + index);
  }

  doublesAt(position: number): Float64Array | undefined {
    return this.columns.use(position, (values) => values.doubles?.(this.firstRow, this.size));
  }

  entriesAt(position: number): Entries | undefined {
    return this.columns.use(position, (values) => values.entries?.(this.firstRow, this.size));
  }
}

/** The fields of one batch of rows. The low bits of a field's number are its column. */
class ColumnSource implements Source {
  readonly mayNest: boolean;
  readonly columnBits: number;
  private readonly columnMask: number;

  constructor(
    private readonly columns: DecodedColumns,
    private readonly firstRow: number,
  ) {
    this.mayNest = columns.mayNest;
    this.columnBits = 32 - Math.clz32(columns.shape.size);
    this.columnMask = (1 << this.columnBits) - 1;
  }

  valueAt(field: number): Value {
    const row = this.firstRow + (field >> this.columnBits);
    return this.columns.valueAt(field & this.columnMask, row);
  }

  textAt(field: number): string {
    return textOf(this.valueAt(field));
  }

  typeAt(field: number): DataType {
    return this.columns.group.columns[field & this.columnMask].type;
  }
}
