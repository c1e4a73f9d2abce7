import type { RowGroup } from "hyparquet";
import type { Checked } from "../../options/options.js";
import type { RandomAccess } from "../../io/random-access.js";
import { awaited } from "../../stream/step.js";
import { collectYoungGarbage } from "../../values/heap-size.js";
import { type Column, emitRows } from "../columnar/column-source.js";
import { type columnarReadOptions, declareColumns, selectFields } from "../columnar/fields.js";
import type { Values } from "../columnar/stored-values.js";
import type { BinaryReader, FilePart, PartReader, Reading } from "../core/binary/binary-reader.js";
import { verify } from "../core/binary/damage.js";
import type { CommonReadOptions } from "../core/reading/read-options.js";
import type { ReadContext } from "../core/reading/reader-definition.js";
import { readChunks } from "./chunk-bytes.js";
import { FlatColumn } from "./flat-column.js";
import { type ChunkPlace, placeOfChunk, readFooter } from "./footer.js";
import { NestedColumn } from "./nested-column.js";
import { ColumnChunk } from "./pages.js";
import { columnsOfSchema, type Leaf, leavesOf, type SchemaColumn } from "./schema.js";

/** The pages of earlier row groups are freed each time that those come to this size in the file. */
const FREEING_INTERVAL = 4 << 20;

interface RowGroupPart extends FilePart {
  /** Its number in the file, from 1. */
  readonly number: number;
  readonly fields: readonly SchemaColumn[];
  /** The places of the leaves of the fields, in their order. */
  readonly chunks: readonly ChunkPlace[];
}

/** Reads a file one row group at a time. */
export class ParquetReader implements BinaryReader {
  readonly parts: PartReader = {
    list: (file) => this.listRowGroups(file),
    read: (file, part) => this.readRowGroup(file, part as RowGroupPart),
  };

  private bytesSinceFreeing = 0;

  constructor(
    private readonly options: Checked<typeof columnarReadOptions> & CommonReadOptions,
    private readonly context: ReadContext,
  ) {}

  *readFile(file: RandomAccess): Reading {
    const groups = yield* awaited(this.listRowGroups(file));
    for (const group of groups) yield* this.readRowGroup(file, group);
  }

  private freeEarlierGroups(nextSize: number): void {
    if (this.bytesSinceFreeing >= FREEING_INTERVAL) {
      collectYoungGarbage();
      this.bytesSinceFreeing = 0;
    }
    this.bytesSinceFreeing += nextSize;
  }

  private async listRowGroups(file: RandomAccess): Promise<RowGroupPart[]> {
    const footer = await readFooter(file, this.options.maxRecordBytes);
    const fields = selectFields(columnsOfSchema(footer.schema), this.options.fields);
    declareColumns(fields, this.context);
    const leaves = fields.flatMap(({ node }) => leavesOf(node));
    return footer.row_groups.flatMap((group, index) => {
      if (Number(group.num_rows) === 0 || leaves.length === 0) return [];
      return { number: index + 1, fields, ...placeOfGroup(group, leaves, file.size) };
    });
  }

  private *readRowGroup(file: RandomAccess, group: RowGroupPart): Reading {
    const { fields, chunks, rowCount } = group;
    this.freeEarlierGroups(group.size);
    const bytes = yield* awaited(readChunks(file, chunks));
    declareColumns(fields, this.context);
    let next = 0;
    const openers = fields.map(({ node }) =>
      leavesOf(node).map((leaf) => {
        const index = next++;
        return () =>
          new ColumnChunk(leaf, chunks[index], bytes[index](), this.options.maxRecordBytes);
      }),
    );
    // A job may use no column at all, so the smallest is held against the rows that are claimed.
    const least = chunks.reduce((size, { length }) => Math.min(size, length), Infinity);
    openers.flat()[chunks.findIndex(({ length }) => length === least)]();
    const columns = fields.map((field, index): Column => ({
      ...field,
      decode: () => valuesOfColumn(field, openers[index], rowCount),
    }));
    const name = `row group ${group.number}`;
    yield* emitRows({ columns, rowCount, title: "Parquet", name }, this.context);
  }
}

function placeOfGroup(
  group: RowGroup,
  leaves: readonly Leaf[],
  fileSize: number,
): Pick<RowGroupPart, "rowCount" | "size" | "chunks"> {
  const rowCount = Number(group.num_rows);
  const chunks = leaves.map((leaf) => {
    const place = placeOfChunk(group.columns.at(leaf.index), fileSize);
    const { valueCount } = place;
    const fits = leaf.repetition === 0 ? valueCount === rowCount : valueCount >= rowCount;
    verify(rowCount > 0 && fits, `a row group claims ${rowCount} rows of ${valueCount} values`);
    return place;
  });
  const size = chunks.reduce((sum, { length }) => sum + length, 0);
  verify(size <= fileSize, "the columns of a row group overlap");
  return { rowCount, size, chunks };
}

function valuesOfColumn(
  { node }: SchemaColumn,
  openers: readonly (() => ColumnChunk)[],
  rowCount: number,
): Values {
  const chunks = openers.map((open) => open());
  if (node.form === "leaf") return new FlatColumn(chunks[0]).asValues();
  const column = new NestedColumn(node, chunks, rowCount);
  return (row) => column.valueAt(row);
}
