// Rows over columns. A column is decoded when one of its fields is first asked for, so a job pays
// only for the columns that it uses.
import { didYouMean } from "../../errors/did-you-mean.js";
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import type { OptionTable } from "../../options/options.js";
import { type DataType, type Field, mayHoldCollections } from "../../records/data-type.js";
import { Row } from "../../records/row.js";
import { Shape } from "../../records/shape.js";
import type { Source } from "../../records/source.js";
import { BATCH_SIZE } from "../../stream/step.js";
import { textOf } from "../../text/text.js";
import type { Value } from "../../values/value.js";
import { asDamage } from "../core/binary/damage.js";
import { BATCH_END, type Reading } from "../core/binary/binary-reader.js";
import { checkFieldCount } from "../core/reading/limits.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { shapeOfFields } from "../core/scanning/field-names.js";
import type { Values } from "./stored-values.js";

export const columnarReadOptions = {
  fields: {
    type: type.names,
    flag: "--fields",
    help: "The only columns to read, in this order. Without it, a column is still decoded only if something uses it.",
  },
} satisfies OptionTable;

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

/** A repeated name `x` becomes `x_2`, as in a CSV header. */
export function withUniqueNames<T extends { readonly name: string }>(fields: readonly T[]): T[] {
  checkFieldCount(fields.length);
  const given = fields.map(({ name }) => name);
  const { names } = shapeOfFields(given, true);
  return fields.map((field, position) => ({ ...field, name: names[position] }));
}

/** The columns that the option `fields` names, or else all. */
export function selectFields<T extends Field>(
  all: readonly T[],
  wanted: readonly string[] | undefined,
): readonly T[] {
  if (wanted === undefined) return all;
  const byName = new Map(all.map((field) => [field.name, field]));
  return [...new Set(wanted)].map((name) => {
    const field = byName.get(name);
    if (field) return field;
    const names = [...byName.keys()];
    throw new MillraceError("MISSING_FIELD", `there is no column ${excerpt(name)}`, {
      field: name,
      hint: didYouMean(name, names) ?? `The columns are ${excerpt(names.join(", "))}.`,
    });
  });
}

/** Notes the types of an input's columns, so that a writer can keep them. */
export function declareColumns(fields: readonly Field[], { file }: ReadContext): void {
  file.columnTypes ??= new Map(fields.map(({ name, type }) => [name, type]));
}

/** Emits the rows of a group. Their number in the input stands in for a line number. */
export function* emitRows(group: ColumnGroup, context: ReadContext): Reading {
  const shape = Shape.of(group.columns.map(({ name }) => name));
  const columns = new DecodedColumns(group, context.file.name);
  for (let firstRow = 0; firstRow < group.rowCount; firstRow += BATCH_SIZE) {
    const count = Math.min(BATCH_SIZE, group.rowCount - firstRow);
    emitBatch(shape, new ColumnSource(columns, firstRow), count, context);
    yield BATCH_END;
  }
}

function emitBatch(shape: Shape, source: ColumnSource, count: number, context: ReadContext): void {
  for (let row = 0; row < count; row++) {
    context.emit(new Row(shape, source, row << source.columnBits), context.line++);
  }
}

class DecodedColumns {
  readonly values: (Values | undefined)[];
  readonly mayNest: boolean;

  constructor(
    readonly group: ColumnGroup,
    private readonly file: string | undefined,
  ) {
    this.values = group.columns.map(() => undefined);
    this.mayNest = group.columns.some((column) => mayHoldCollections(column.type));
  }

  valueAt(column: number, row: number): Value {
    try {
      return (this.values[column] ??= this.group.columns[column].decode())(row);
    } catch (cause) {
      const { columns, title, name } = this.group;
      const field = columns[column].name;
      const part = `the column ${excerpt(field)} of ${name}`;
      throw asDamage(cause, title, { file: this.file, field, part });
    }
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
    this.columnBits = 32 - Math.clz32(columns.values.length);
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
