import type * as V8 from "node:v8";
import { type Extent, SpillFile } from "../io/spill-file.js";
import { require } from "../packages.js";
import { Foreign } from "../records/cell.js";
import type { InputFile } from "../records/origin.js";
import { packCells, type PackedCells, unpackCells } from "../records/packed-rows.js";
import { bytesIn, type Layout, type PackedRows } from "../records/packing/format.js";
import { rebased, slicedRows } from "../records/packing/selection.js";
import { MAX_DEPTH, type Value } from "../values/value.js";
import type { RunSource } from "./merge.js";
import type { Run } from "./run.js";

/** An object that a program handed in, and the index in `values` of what it stands for. */
interface Copied {
  readonly plain: unknown;
  readonly value: number;
}

/** Some rows of a run, with indexes in `kept` in place of what must not be copied. */
interface Block extends Pick<Run, "keys" | "keyOffsets" | "size"> {
  readonly rows: Omit<PackedRows, "layouts" | "objects">;
  readonly layouts: (Omit<Layout, "file"> & { readonly file: number })[];
  readonly objects: ((Copied | number)[] | undefined)[];
  readonly values: PackedCells;
}

/** Runs in a temporary file. They come back in blocks, so that many can be merged at once. */
export class RunFile {
  private readonly file = new SpillFile();
  private readonly v8 = require("node:v8") as typeof V8;
  /** What would not come back from disk as it was, such as an instance of a class. */
  private readonly kept: unknown[] = [];
  private readonly keptIndexes = new Map<unknown, number>();

  constructor(private readonly blockSize: number) {}

  write(run: Run): RunSource {
    // Objects are in the size of a run but not in its bytes, so the rows of a block are limited too.
    const { rows } = run;
    const mostRows = Math.ceil((rows.count * this.blockSize) / run.size);
    const extents: Extent[] = [];
    for (let start = 0, end = 0; start < rows.count; start = end) {
      const last = Math.min(rows.count, start + mostRows);
      while (end < last && bytesIn(rows, start, end) < this.blockSize) end++;
      extents.push(this.file.append(this.v8.serialize(this.blockOf(run, start, end))));
    }
    return this.sourceOf(extents, run.offset);
  }

  close(): void {
    this.file.close();
  }

  /**
   * This is a method of its own because a closure made in `write` would keep the whole run in
   * memory.
   */
  private sourceOf(extents: readonly Extent[], offset: Run["offset"]): RunSource {
    return { [Symbol.iterator]: () => this.read(extents, offset) };
  }

  private *read(extents: readonly Extent[], offset: Run["offset"]): Generator<Run> {
    for (const extent of extents) {
      const block = this.v8.deserialize(this.file.read(extent)) as Block;
      const { keys, keyOffsets, size } = block;
      yield { rows: this.rowsOf(block), keys, keyOffsets, size, offset };
    }
  }

  private blockOf(run: Run, start: number, end: number): Block {
    const { layouts, objects, ...rows } = slicedRows(run.rows, start, end);
    const values: Value[] = [];
    const stored = (object: unknown): Copied | number =>
      object instanceof Foreign && isPlainData(object.plain, 0)
        ? { plain: object.plain, value: values.push(object.value) - 1 }
        : this.keep(object);
    return {
      rows,
      keys: run.keys.subarray(run.keyOffsets[start], run.keyOffsets[end]),
      keyOffsets: rebased(run.keyOffsets, start, end),
      size: this.blockSize,
      layouts: layouts.map((layout) => ({ ...layout, file: this.keep(layout.file) })),
      objects: objects.map((own) => own?.map(stored)),
      values: packCells(values),
    };
  }

  private rowsOf(block: Block): PackedRows {
    const { kept } = this;
    const { rows, layouts, objects } = block;
    const values = unpackCells(block.values) as Value[];
    const restored = (stored: Copied | number): unknown =>
      typeof stored === "number" ? kept[stored] : new Foreign(stored.plain, values[stored.value]);
    return {
      ...rows,
      layouts: layouts.map((layout) => ({ ...layout, file: kept[layout.file] as InputFile })),
      objects: objects.map((own) => own?.map(restored)),
    };
  }

  private keep(thing: unknown): number {
    let index = this.keptIndexes.get(thing);
    if (index === undefined) this.keptIndexes.set(thing, (index = this.kept.push(thing) - 1));
    return index;
  }
}

/** Whether V8's serializer gives it back as it was. */
function isPlainData(plain: unknown, depth: number): boolean {
  if (typeof plain !== "object") return typeof plain !== "function" && typeof plain !== "symbol";
  if (plain === null || Buffer.isBuffer(plain)) return true;
  const prototype: unknown = Object.getPrototypeOf(plain);
  if (prototype === Date.prototype) return true;
  return (
    (prototype === Array.prototype || prototype === Object.prototype) &&
    depth < MAX_DEPTH &&
    Object.values(plain).every((inner) => isPlainData(inner, depth + 1))
  );
}
