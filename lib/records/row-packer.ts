import type { Inference } from "../values/inference.js";
import { isCollection, MAX_DEPTH, Numeral, type Value } from "../values/value.js";
import { type Cell, Foreign } from "./cell.js";
import type { InputFile } from "./origin.js";
import { Row } from "./row.js";
import { Shape } from "./shape.js";
import { TextChunk } from "./text-chunk.js";

/** Rows as plain data, which V8's serializer takes. */
export interface PackedRows {
  readonly shapes: (readonly string[])[];
  /** For each row: its shape, its file, `NR` and its line. */
  readonly heads: Float64Array;
  /** For each field: the length of its part of `text`, or -1 if it is the next of `cells`. */
  readonly lengths: Int32Array;
  /** The fields whose type has not been inferred yet, which stay that way. */
  readonly text: string;
  readonly inference: number;
  readonly cells: unknown[];
}

const HEAD_SIZE = 4;

/** Stands for what the serializer would not give back as it was. */
type Wrapped =
  | { numeral: ConstructorParameters<typeof Numeral> }
  | { plain: unknown; value: unknown }
  | { kept: number };

/** Packs rows and unpacks them as they were. What cannot be written down, it keeps in memory. */
export class RowPacker {
  private readonly kept: unknown[] = [];
  private readonly keptIndexes = new Map<unknown, number>();

  pack(rows: readonly Row[]): PackedRows {
    const shapes = new Map<Shape, number>();
    const heads = new Float64Array(HEAD_SIZE * rows.length);
    const lengths = new Int32Array(rows.reduce((sum, row) => sum + row.size, 0));
    const cells: unknown[] = [];
    let inference: Inference | undefined;
    let text = "";
    let head = 0;
    let field = 0;
    for (const row of rows) {
      const { shape, source } = row;
      if (!shapes.has(shape)) shapes.set(shape, shapes.size);
      heads[head++] = shapes.get(shape) ?? 0;
      heads[head++] = this.keep(row.file);
      heads[head++] = row.nr;
      heads[head++] = row.line;

      const isLazy =
        TextChunk.isPlain(source) && source.inference === (inference ??= source.inference);
      for (let position = 0; position < shape.size; position++) {
        if (isLazy && row.sourceFieldAt(position) >= 0) {
          const own = row.textAt(position);
          text += own;
          lengths[field++] = own.length;
        } else {
          cells.push(this.packCell(row.cellAt(position)));
          lengths[field++] = -1;
        }
      }
    }
    const names = Array.from(shapes.keys(), (shape) => shape.names);
    return { shapes: names, heads, lengths, text, inference: this.keep(inference), cells };
  }

  unpack(packed: PackedRows): Row[] {
    const { heads, lengths, cells } = packed;
    const shapes = packed.shapes.map((names) => Shape.of(names));
    const chunk = new TextChunk(packed.text, this.kept[packed.inference] as Inference);
    const rows: Row[] = [];
    let offset = 0;
    let cellsTaken = 0;
    for (let head = 0; head < heads.length;) {
      const row = new Row(shapes[heads[head++]], chunk, chunk.size);
      row.file = this.kept[heads[head++]] as InputFile | undefined;
      row.nr = heads[head++];
      row.line = heads[head++];
      for (let position = 0; position < row.size; position++) {
        const length = lengths[chunk.size];
        chunk.addField(offset, (offset += Math.max(length, 0)));
        if (length < 0) row.setAt(position, this.unpackCell(cells[cellsTaken++]));
      }
      rows.push(row);
    }
    return rows;
  }

  private packCell(cell: Cell): unknown {
    if (typeof cell !== "object" || cell === null || Buffer.isBuffer(cell)) return cell;
    if (cell instanceof Numeral) {
      return { numeral: [cell.value, cell.isFloat, cell.text, cell.isString] };
    }
    if (cell instanceof Foreign && isPlainData(cell.plain, 0)) {
      return { plain: cell.plain, value: this.packCell(cell.value) };
    }
    if (cell instanceof Foreign || !isCollection(cell)) return { kept: this.keep(cell) };
    if (Array.isArray(cell)) return cell.map((inner) => this.packCell(inner));
    return new Map(Array.from(cell, ([key, inner]) => [key, this.packCell(inner)]));
  }

  private unpackCell(packed: unknown): Cell {
    if (typeof packed !== "object" || packed === null || Buffer.isBuffer(packed)) {
      return packed as Cell;
    }
    const unpackValue = (inner: unknown): Value => this.unpackCell(inner) as Value;
    if (Array.isArray(packed)) return packed.map(unpackValue);
    if (packed instanceof Map) {
      return new Map(
        Array.from(packed as Map<string, unknown>, ([key, inner]) => [key, unpackValue(inner)]),
      );
    }
    const wrapped = packed as Wrapped;
    if ("numeral" in wrapped) return new Numeral(...wrapped.numeral);
    return "kept" in wrapped
      ? (this.kept[wrapped.kept] as Cell)
      : new Foreign(wrapped.plain, unpackValue(wrapped.value));
  }

  private keep(thing: unknown): number {
    let index = this.keptIndexes.get(thing);
    if (index === undefined) this.keptIndexes.set(thing, (index = this.kept.push(thing) - 1));
    return index;
  }
}

function isPlainData(plain: unknown, depth: number): boolean {
  if (typeof plain !== "object") return typeof plain !== "function" && typeof plain !== "symbol";
  if (plain === null || plain instanceof Date || Buffer.isBuffer(plain)) return true;
  const isContainer = Array.isArray(plain) || Object.getPrototypeOf(plain) === Object.prototype;
  return (
    isContainer &&
    depth < MAX_DEPTH &&
    Object.values(plain).every((inner) => isPlainData(inner, depth + 1))
  );
}
