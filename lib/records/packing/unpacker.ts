import { isUtf8 } from "node:buffer";
import { INFERENCES } from "../../values/inference.js";
import type { Value } from "../../values/value.js";
import type { Cell } from "../cell.js";
import { JsonChunk } from "../json-chunk.js";
import { PADDING } from "../reused-text.js";
import { Row } from "../row.js";
import { Shape } from "../shape.js";
import { TextChunk } from "../text-chunk.js";
import { TypedValueSource } from "../value-source.js";
import { ByteReader, decodeText, unitOffsetsOf } from "./bytes.js";
import { CellReader } from "./cells.js";
import {
  type ChunkKind,
  Code,
  FIRST_CODE,
  type Layout,
  type PackedRows,
  type PartOffset,
} from "./format.js";
import { isSameKind } from "./layouts.js";

/** Packed rows that are being read. */
export class PackedInput {
  readonly codes: ByteReader;
  private readonly shapes: (Shape | undefined)[] = [];

  constructor(
    readonly packed: PackedRows,
    /**
     * Where the rows stand in the whole input, if a worker packed them and numbered them from 1.
     */
    readonly offset?: PartOffset,
  ) {
    this.codes = new ByteReader(packed.codes);
  }

  shapeOf(layoutIndex: number): Shape {
    const known = this.shapes[layoutIndex];
    if (known) return known;
    const { names, isRenamed } = this.packed.layouts[layoutIndex];
    const shape = Shape.of(names);
    return (this.shapes[layoutIndex] = isRenamed ? shape.asRenamed() : shape);
  }
}

export interface RowRange {
  readonly input: PackedInput;
  readonly start: number;
  readonly end: number;
}

/** The rows of some ranges, one range after another. They share one new chunk of text. */
export function unpackRanges(ranges: readonly RowRange[]): Row[] {
  const texts = ranges.map(({ input: { packed }, start, end }) =>
    packed.text.subarray(packed.textOffsets[start], packed.textOffsets[end]),
  );
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  const unpacker = new RowUnpacker(Buffer.concat(texts, length + PADDING));
  for (const range of ranges) unpacker.addRange(range);
  return unpacker.rows;
}

class RowUnpacker {
  readonly rows: Row[] = [];
  private readonly cells: CellReader;
  private readonly chunks: [ChunkKind, TextChunk][] = [];
  /**
   * Text with lone surrogates is not valid UTF-8. It is then decoded to a string, and byte offsets
   * are translated with `unitOffsets`.
   */
  private readonly content: Buffer | string;
  private readonly unitOffsets: Int32Array | undefined;

  constructor(padded: Buffer) {
    const bytes = padded.subarray(0, -PADDING);
    const isValid = isUtf8(bytes);
    this.cells = new CellReader(bytes);
    this.content = isValid ? padded : decodeText(bytes);
    this.unitOffsets = isValid ? undefined : unitOffsetsOf(bytes);
  }

  addRange({ input, start, end }: RowRange): void {
    const { packed, offset, codes } = input;
    const { layouts, layoutIndexes, objects } = packed;
    const [nrsBefore, linesBefore] = offset ? [offset.nr, offset.line] : [0, 0];
    const hasObjects = objects.length > 0;
    this.cells.codes = codes;
    codes.at = packed.codeOffsets[start];
    for (let index = start; index < end;) {
      const layoutIndex = layoutIndexes[index];
      const layout = layouts[layoutIndex];
      const shape = input.shapeOf(layoutIndex);
      const chunk = layout.chunk && this.chunkOf(layout.chunk);
      const file = offset ? offset.file : layout.file;
      for (; index < end && layoutIndexes[index] === layoutIndex; index++) {
        if (hasObjects) this.cells.useObjects(objects[index]);
        const nr = codes.varint();
        const line = codes.varint();
        const row = chunk ? this.rowInChunk(shape, chunk) : this.rowOfValues(shape, layout);
        row.file = file;
        row.nr = nr + nrsBefore;
        row.line = line === 0 ? 0 : line + linesBefore;
        this.rows.push(row);
      }
    }
  }

  private rowInChunk(shape: Shape, chunk: TextChunk): Row {
    const { cells, unitOffsets } = this;
    const { codes } = cells;
    const row = new Row(shape, chunk, chunk.size);
    let followsField = false;
    for (let position = 0; position < shape.size; position++) {
      const code = codes.byte();
      if (code > Code.field) {
        this.addOtherField(row, position, code, chunk);
        followsField = false;
        continue;
      }
      const gap = code < FIRST_CODE ? code & 1 : codes.varint();
      let start = cells.textAt + gap;
      let end = start + (code < FIRST_CODE ? code >> 1 : codes.varint());
      cells.textAt = end;
      if (unitOffsets) [start, end] = [unitOffsets[start], unitOffsets[end]];
      if (gap === 0 && followsField) chunk.addIsolatedField(start, end);
      else chunk.addField(start, end);
      followsField = true;
    }
    return row;
  }

  private addOtherField(row: Row, position: number, code: number, chunk: TextChunk): void {
    if (code === Code.decodedField) {
      this.addDecodedField(chunk);
    } else {
      // The chunk needs a field for each slot, though this one is never read.
      chunk.addField(0, 0);
      row.setAt(position, this.cells.cell(code));
    }
  }

  /**
   * Adds a field that its reader had decoded. It stays a range of the chunk where it can, since
   * writers are slower on a chunk that has separate strings.
   */
  private addDecodedField(chunk: TextChunk): void {
    const { cells } = this;
    const start = cells.textAt;
    const end = (cells.textAt += cells.codes.varint());
    if (end > 0 && !this.unitOffsets) chunk.addIsolatedField(~start, end);
    else chunk.addDecodedField(cells.textBetween(start, end));
  }

  private rowOfValues(shape: Shape, { types }: Layout): Row {
    const { cells } = this;
    const assigned: Cell[] = [];
    const asRead: Value[] = [];
    for (let position = 0; position < shape.size; position++) {
      const code = cells.codes.byte();
      assigned.push(code === Code.valueAsRead ? undefined : cells.cell(code));
      if (code === Code.valueAsRead) asRead[position] = cells.value();
    }
    if (!types) return Row.of(shape, assigned, asRead);
    const row = new Row(shape, new TypedValueSource(asRead, types));
    assigned.forEach((cell, position) => {
      if (cell !== undefined) row.setAt(position, cell);
    });
    return row;
  }

  private chunkOf(kind: ChunkKind): TextChunk {
    const known = this.chunks.find(([other]) => isSameKind(kind, other));
    if (known) return known[1];
    const dialect = kind.dialect === undefined ? undefined : Symbol.for(kind.dialect);
    const chunk = new (kind.isJson ? JsonChunk : TextChunk)(
      this.content,
      INFERENCES[kind.inference],
      dialect,
    );
    chunk.mayNest = kind.mayNest;
    this.chunks.push([kind, chunk]);
    return chunk;
  }
}
