// Estimates of the bytes that V8 takes for rows.
import { Numeral, type Value } from "../values/value.js";
import type { Row } from "./row.js";
import type { Shape } from "./shape.js";
import type { Source } from "./source.js";
import { TextChunk } from "./text-chunk.js";

const ROW = 112;
const SLOT = 8;
const OBJECT = 48;

/** Measures rows that are kept together. What they share is counted with the first that has it. */
export class RowMeter {
  private readonly counted = new WeakSet<Source | Shape>();
  private lastSource: Source | undefined;
  private lastShape: Shape | undefined;

  sizeOf(row: Row): number {
    const { shape, source } = row;
    let size = ROW;
    if (shape !== this.lastShape && this.isNew(shape)) size += 4 * OBJECT + 2 * OBJECT * shape.size;
    if (source !== this.lastSource && source instanceof TextChunk && this.isNew(source)) {
      size += source.memorySize;
    }
    this.lastShape = shape;
    this.lastSource = source;
    for (let position = 0; position < shape.size; position++) {
      const isInChunk = source instanceof TextChunk && row.sourceFieldAt(position) >= 0;
      if (!isInChunk) size += 4 * SLOT + sizeOfValue(row.valueAt(position));
    }
    return size;
  }

  private isNew(shared: Source | Shape): boolean {
    if (this.counted.has(shared)) return false;
    this.counted.add(shared);
    return true;
  }
}

export function sizeOfValue(value: Value): number {
  if (typeof value === "string") return 3 * SLOT + value.length;
  if (typeof value !== "object" || value === null) return 2 * SLOT;
  if (value instanceof Numeral) return 2 * OBJECT;
  if (Buffer.isBuffer(value)) return 2 * OBJECT + value.length;
  let size = 4 * OBJECT;
  if (Array.isArray(value)) {
    for (const inner of value) size += SLOT + sizeOfValue(inner);
  } else if (value instanceof Map) {
    for (const [key, inner] of value) size += OBJECT + key.length + sizeOfValue(inner);
  }
  return size;
}
