import { INFERENCES } from "../../values/inference.js";
import type { DataType } from "../data-type.js";
import { JsonChunk } from "../json-chunk.js";
import type { Row } from "../row.js";
import type { Shape } from "../shape.js";
import type { Source } from "../source.js";
import { TextChunk } from "../text-chunk.js";
import type { ChunkKind, Layout } from "./format.js";

/** An estimate of the memory that a layout takes, without its names, and for each name. */
const LAYOUT_SIZE = 256;
const NAME_SIZE = 48;

function sizeOfLayout({ names }: Layout): number {
  return LAYOUT_SIZE + NAME_SIZE * names.length;
}

/** Numbers the layouts of rows, in the order in which they are first seen. */
export class LayoutTable {
  readonly layouts: Layout[] = [];
  /** An estimate of the memory that they take. */
  size = 0;
  private readonly indexesByShape = new Map<Shape, number[]>();
  private readonly kinds: ChunkKind[] = [];
  private lastShape: Shape | undefined = undefined;
  private lastSource: Source | undefined = undefined;
  private lastKind: ChunkKind | undefined = undefined;
  private lastIndex = -1;

  indexOf(row: Row): number {
    const { shape, source } = row;
    if (source !== this.lastSource) {
      this.lastSource = source;
      this.lastKind = this.kindOf(source);
    }
    if (shape === this.lastShape && this.fits(this.lastIndex, row)) return this.lastIndex;
    this.lastShape = shape;
    return (this.lastIndex = this.find(row));
  }

  private fits(index: number, row: Row): boolean {
    const { chunk, file, types } = this.layouts[index];
    if (chunk !== this.lastKind || file !== row.file) return false;
    if (types === undefined) return row.source.typeAt === undefined;
    return types.every((type, position) => type === declaredTypeAt(row, position));
  }

  private find(row: Row): number {
    const { shape, file } = row;
    let indexes = this.indexesByShape.get(shape);
    if (!indexes) this.indexesByShape.set(shape, (indexes = []));
    const known = indexes.findLast((index) => this.fits(index, row));
    if (known !== undefined) return known;

    const { names, isRenamed } = shape;
    const types = row.source.typeAt && names.map((_, position) => declaredTypeAt(row, position));
    const layout = { names, isRenamed, file, chunk: this.lastKind, types };
    this.size += sizeOfLayout(layout);
    indexes.push(this.layouts.length);
    return this.layouts.push(layout) - 1;
  }

  /** The kind of a chunk, or nothing for a source that could not be rebuilt from its text. */
  private kindOf(source: Source): ChunkKind | undefined {
    const isJson = source instanceof JsonChunk;
    if (!isJson && !TextChunk.isPlain(source)) return undefined;
    const inference = INFERENCES.indexOf(source.inference);
    if (inference < 0) return undefined;
    const dialect = source.dialect && Symbol.keyFor(source.dialect);
    const kind = { isJson, inference, dialect, mayNest: source.mayNest };
    const known = this.kinds.find((other) => isSameKind(kind, other));
    if (!known) this.kinds.push(kind);
    return known ?? kind;
  }
}

function declaredTypeAt(row: Row, position: number): DataType | undefined {
  const field = row.sourceFieldAt(position);
  return field < 0 ? undefined : row.source.typeAt?.(field);
}

export function isSameKind(a: ChunkKind, b: ChunkKind): boolean {
  return (
    a.isJson === b.isJson &&
    a.inference === b.inference &&
    a.dialect === b.dialect &&
    a.mayNest === b.mayNest
  );
}
