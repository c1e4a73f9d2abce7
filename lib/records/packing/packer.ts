import type { Row } from "../row.js";
import { TextChunk } from "../text-chunk.js";
import { CellWriter } from "./cells.js";
import { Code, FIRST_CODE, type PackedRows } from "./format.js";
import { LayoutTable } from "./layouts.js";

/** The bytes that each row takes in the three columns of numbers. */
const ROW_OVERHEAD = 12;

/** A copy of a column with twice the room. */
export function doubled(column: Uint32Array): Uint32Array<ArrayBuffer> {
  const larger = new Uint32Array(2 * column.length);
  larger.set(column);
  return larger;
}

/** Turns rows into bytes, one after another. What it holds refers to none of their chunks. */
export class RowPacker {
  count = 0;
  private readonly cells = new CellWriter();
  private readonly codes = this.cells.codes;
  private readonly text = this.cells.text;
  private table = new LayoutTable();
  private layoutIndexes = new Uint32Array(16);
  private codeOffsets = new Uint32Array(16);
  private textOffsets = new Uint32Array(16);
  private objects: unknown[][] = [];

  /** An estimate of the memory that the rows take. */
  get size(): number {
    const bytes = this.codes.size + this.text.size + ROW_OVERHEAD * this.count;
    return bytes + this.table.size + this.cells.objectsSize;
  }

  add(row: Row): void {
    const { codes, cells, table, count } = this;
    const layoutIndex = table.indexOf(row);
    codes.addVarint(row.nr);
    codes.addVarint(row.line);
    const { source } = row;
    if (table.layouts[layoutIndex].chunk && source instanceof TextChunk) {
      this.addFields(row, source);
    } else this.addValues(row);

    if (cells.objects) {
      this.objects[count] = cells.objects;
      cells.objects = undefined;
    }
    if (count + 1 === this.codeOffsets.length) this.grow();
    this.layoutIndexes[count] = layoutIndex;
    this.codeOffsets[count + 1] = codes.size;
    this.textOffsets[count + 1] = this.text.size;
    this.count++;
  }

  /** The rows so far, in the packer's own memory: they last until `clear`. */
  view(): PackedRows {
    const { count, layoutIndexes, codeOffsets, textOffsets, objects } = this;
    const [codes, text, layouts] = [this.codes.bytes, this.text.bytes, this.table.layouts];
    return { count, layouts, layoutIndexes, codes, codeOffsets, text, textOffsets, objects };
  }

  /** Gives the rows in memory of their own, and starts anew. */
  take(): PackedRows {
    const { count } = this;
    const packed = {
      ...this.view(),
      layoutIndexes: this.layoutIndexes.slice(0, count),
      codes: this.codes.toBytes(),
      codeOffsets: this.codeOffsets.slice(0, count + 1),
      text: this.text.toBytes(),
      textOffsets: this.textOffsets.slice(0, count + 1),
    };
    this.clear();
    return packed;
  }

  clear(): void {
    this.count = this.codes.size = this.text.size = this.cells.objectsSize = 0;
    this.table = new LayoutTable();
    this.objects = [];
    this.cells.objects = undefined;
  }

  private addValues(row: Row): void {
    for (let position = 0; position < row.size; position++) {
      if (row.sourceFieldAt(position) >= 0) this.codes.addByte(Code.valueAsRead);
      this.cells.addCell(row.cellAt(position));
    }
  }

  /** Fields that a writer could copy in one piece stay one piece, with what stands between them. */
  private addFields(row: Row, chunk: TextChunk): void {
    const { size, slots } = row.shape;
    const bytes = chunk.utf8();
    for (let position = 0; position < size;) {
      const first = row.sourceFieldAt(position);
      if (first < 0) {
        this.cells.addCell(row.cellAt(position++));
        continue;
      }
      if (chunk.startOf(first) < 0) {
        this.addDecodedField(chunk, bytes, first);
        position++;
        continue;
      }
      let count = 1;
      if (chunk.dialect !== undefined) {
        const slot = slots[position];
        while (position + count < size && slots[position + count] === slot + count) count++;
        count = chunk.countVerbatim(first, row.countUntouched(position, count));
      }
      if (bytes) this.copyRun(chunk, bytes, first, count);
      else this.encodeRun(chunk, first, count);
      position += count;
    }
  }

  private addDecodedField(chunk: TextChunk, bytes: DataView | undefined, field: number): void {
    const { codes } = this;
    const start = chunk.textStartOf(field);
    const before = this.text.size;
    if (bytes && start >= 0) this.text.copy(bytes, start, chunk.textEndOf(field));
    else this.text.addText(chunk.textAt(field));
    codes.addByte(Code.decodedField);
    codes.addVarint(this.text.size - before);
  }

  private copyRun(chunk: TextChunk, bytes: DataView, first: number, count: number): void {
    const runStart = chunk.startOf(first);
    let end = runStart;
    for (let field = first; field < first + count; field++) {
      const start = chunk.startOf(field);
      const gap = start - end;
      end = chunk.endOf(field);
      this.addBounds(gap, end - start);
    }
    this.text.copy(bytes, runStart, end);
  }

  private encodeRun(chunk: TextChunk, first: number, count: number): void {
    let end = chunk.startOf(first);
    for (let field = first; field < first + count; field++) {
      const start = chunk.startOf(field);
      const gap = this.text.addText(chunk.text, end, start);
      end = chunk.endOf(field);
      this.addBounds(gap, this.text.addText(chunk.text, start, end));
    }
  }

  private addBounds(gap: number, length: number): void {
    const { codes } = this;
    if (gap <= 1 && 2 * length < FIRST_CODE) {
      codes.addByte(2 * length + gap);
    } else {
      codes.addByte(Code.field);
      codes.addVarint(gap);
      codes.addVarint(length);
    }
  }

  private grow(): void {
    this.layoutIndexes = doubled(this.layoutIndexes);
    this.codeOffsets = doubled(this.codeOffsets);
    this.textOffsets = doubled(this.textOffsets);
  }
}
