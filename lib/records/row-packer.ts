import type { Inference } from "../values/inference.js";
import { isCollection, MAX_DEPTH, Numeral, type Value } from "../values/value.js";
import type { InputFile } from "./origin.js";
import { ObjectSource } from "./plain-records.js";
import { Row } from "./row.js";
import { Shape } from "./shape.js";
import { TextChunk } from "./text-chunk.js";

/** Rows as plain data, which V8's serializer takes. */
export interface PackedRows {
  readonly shapes: (readonly string[])[];
  /** For each row: its shape, its file, `NR`, its line, and whether it has `plains`. */
  readonly heads: Float64Array;
  /** For each field: the length of its part of `text`, or -1 if it is the next of `values`. */
  readonly lengths: Int32Array;
  /** The fields whose type has not been inferred yet, which stay that way. */
  readonly text: string;
  readonly inference: number | undefined;
  readonly values: unknown[];
  /** For each row from a plain object: the fields as they came, where a value would not do. */
  readonly plains: unknown[][];
}

const HEAD_SIZE = 5;

/** The wrapper of what the serializer would not give back as it was. */
type Wrapped =
  { numeral: ConstructorParameters<typeof Numeral> } | { kept: number } | { data: unknown };

/** Packs rows and unpacks them as they were. What cannot be written down, it keeps in memory. */
export class RowPacker {
  private readonly kept: unknown[] = [];
  private readonly keptIndexes = new Map<unknown, number>();

  pack(rows: readonly Row[]): PackedRows {
    const shapes = new Map<Shape, number>();
    const heads = new Float64Array(HEAD_SIZE * rows.length);
    const lengths = new Int32Array(rows.reduce((sum, row) => sum + row.size, 0));
    const values: unknown[] = [];
    const plains: unknown[][] = [];
    let inference: Inference | undefined;
    let text = "";
    let field = 0;
    for (const [index, row] of rows.entries()) {
      const { shape, source } = row;
      if (!shapes.has(shape)) shapes.set(shape, shapes.size);
      const isFromObject = source instanceof ObjectSource;
      if (isFromObject) plains.push(this.packPlains(row, source));
      heads.set(
        [shapes.get(shape) ?? 0, this.keep(row.file), row.nr, row.line, Number(isFromObject)],
        HEAD_SIZE * index,
      );

      // A subclass has its own way from text to values.
      const isText = source instanceof TextChunk && source.constructor === TextChunk;
      const isLazy = isText && source.inference === (inference ??= source.inference);
      for (let position = 0; position < shape.size; position++) {
        if (isLazy && row.sourceFieldAt(position) >= 0) {
          const own = row.textAt(position);
          text += own;
          lengths[field++] = own.length;
        } else {
          values.push(this.packValue(row.valueAt(position)));
          lengths[field++] = -1;
        }
      }
    }
    const names = Array.from(shapes.keys(), (shape) => shape.names);
    return {
      shapes: names,
      heads,
      lengths,
      text,
      inference: inference && this.keep(inference),
      values,
      plains,
    };
  }

  unpack(packed: PackedRows): Row[] {
    const { heads, lengths, values, plains } = packed;
    const shapes = packed.shapes.map((names) => Shape.of(names));
    const chunk = new TextChunk(packed.text, this.kept[packed.inference ?? 0] as Inference);
    const rows: Row[] = [];
    let offset = 0;
    let valuesTaken = 0;
    let plainsTaken = 0;
    for (let at = 0; at < heads.length; at += HEAD_SIZE) {
      let row = new Row(shapes[heads[at]], chunk, chunk.size);
      for (let position = 0; position < row.size; position++) {
        const length = lengths[chunk.size];
        chunk.addField(offset, (offset += Math.max(length, 0)));
        if (length < 0) row.setAt(position, this.unpackValue(values[valuesTaken++]));
      }
      if (heads[at + 4]) {
        const own = plains[plainsTaken++].map((plain) => plain && this.unwrap(plain as Wrapped));
        row = new Row(row.shape, new ObjectSource(own, row.values()));
      }
      row.file = this.kept[heads[at + 1]] as InputFile | undefined;
      row.nr = heads[at + 2];
      row.line = heads[at + 3];
      rows.push(row);
    }
    return rows;
  }

  private packPlains(row: Row, source: ObjectSource): unknown[] {
    return row.shape.names.map((_, position): Wrapped | undefined => {
      const plain = source.plains[row.sourceFieldAt(position)];
      if (plain === undefined || Object.is(plain, row.valueAt(position))) return undefined;
      return isPlainData(plain, 0) ? { data: plain } : { kept: this.keep(plain) };
    });
  }

  private packValue(value: Value): unknown {
    if (typeof value !== "object" || value === null || Buffer.isBuffer(value)) return value;
    if (value instanceof Numeral)
      return { numeral: [value.value, value.isFloat, value.text, value.isString] };
    if (!isCollection(value)) return { kept: this.keep(value) };
    if (Array.isArray(value)) return value.map((inner) => this.packValue(inner));
    return new Map(Array.from(value, ([key, inner]) => [key, this.packValue(inner)]));
  }

  private unpackValue(packed: unknown): Value {
    if (typeof packed !== "object" || packed === null || Buffer.isBuffer(packed))
      return packed as Value;
    if (Array.isArray(packed)) return packed.map((inner) => this.unpackValue(inner));
    if (!(packed instanceof Map)) return this.unwrap(packed as Wrapped) as Value;
    return new Map(
      Array.from(packed as Map<string, unknown>, ([key, inner]) => [key, this.unpackValue(inner)]),
    );
  }

  private unwrap(wrapped: Wrapped): unknown {
    if ("numeral" in wrapped) return new Numeral(...wrapped.numeral);
    return "kept" in wrapped ? this.kept[wrapped.kept] : wrapped.data;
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
