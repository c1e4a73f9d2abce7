// Rows as bytes, to hold them compactly, write them to disk, or hand them to another thread.
import { MillraceError } from "../errors/millrace-error.js";
import type { Cell } from "./cell.js";
import { bufferOf, ByteReader } from "./packing/bytes.js";
import { CellReader, CellWriter } from "./packing/cells.js";
import { bytesIn, type PackedRows, type PartOffset } from "./packing/format.js";
import { RowPacker } from "./packing/packer.js";
import { PackedInput, unpackRanges } from "./packing/unpacker.js";
import type { Row } from "./row.js";

export type { PackedRows } from "./packing/format.js";
export { RowPacker } from "./packing/packer.js";

/** Rows are unpacked in batches about the size of a chunk of input. */
export const UNPACKED_ROWS = 2048;
export const UNPACKED_BYTES = 96 << 10;

/** Packs rows for another thread. Each typed array has a buffer of its own, to be transferred. */
export function packRows(rows: Iterable<Row>): PackedRows {
  const packer = new RowPacker();
  for (const row of rows) packer.add(row);
  return portable(packer.take());
}

/** Refuses rows that refer to objects, since another thread would get copies without their class. */
export function portable(packed: PackedRows): PackedRows {
  if (packed.objects.length === 0) return packed;
  throw new MillraceError("BAD_VALUE", "a record that holds an object cannot go to another thread");
}

/** The rows as they were, but moved to their place in the input if an offset is given. */
export function unpackRows(packed: PackedRows, offset?: PartOffset): Row[] {
  return [...unpackBatches(packed, offset)].flat();
}

/**
 * As `unpackRows`, a batch at a time. That is faster if the caller drops each batch before it takes
 * the next.
 */
export function* unpackBatches(packed: PackedRows, offset?: PartOffset): Generator<Row[]> {
  const input = new PackedInput(packed, offset);
  const { count } = packed;
  for (let start = 0, end = 0; start < count; start = end) {
    const last = Math.min(count, start + UNPACKED_ROWS);
    while (end < last && bytesIn(packed, start, end) < UNPACKED_BYTES) end++;
    yield unpackRanges([{ input, start, end }]);
  }
}

/** Values apart from any row, as plain data. A program's own objects stay in `objects`. */
export interface PackedCells {
  readonly count: number;
  readonly codes: Uint8Array;
  readonly text: Uint8Array;
  readonly objects: readonly unknown[];
}

export function packCells(cells: readonly Cell[]): PackedCells {
  const writer = new CellWriter();
  for (const cell of cells) writer.addCell(cell);
  const { codes, text, objects = [] } = writer;
  const bytes = text.bytes.slice(0, text.size);
  return { count: cells.length, codes: codes.toBytes(), text: bytes, objects };
}

export function unpackCells({ count, codes, text, objects }: PackedCells): Cell[] {
  const reader = new CellReader(bufferOf(text, 0, text.length));
  reader.codes = new ByteReader(codes);
  reader.useObjects(objects);
  return Array.from({ length: count }, () => reader.cell(reader.codes.byte()));
}
