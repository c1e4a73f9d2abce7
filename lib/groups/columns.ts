// The storage of groups: typed arrays that grow, and side tables for what does not fit in them.
import { MillraceError } from "../errors/millrace-error.js";
import { type Cell, Foreign, valueIn } from "../records/cell.js";
import { packCells, type PackedCells, unpackCells } from "../records/packed-rows.js";
import { sizeOfValue } from "../records/row-size.js";
import { detachValue } from "../values/detach.js";

/**
 * A program's own objects, such as a `Date`, cannot be stored as bytes. Packing puts them in this
 * list, and stores their index.
 */
export type KeptObjects = (readonly unknown[])[];

export function packBoxedCells(cells: readonly Cell[], kept: KeptObjects): unknown {
  if (cells.length === 0) return undefined;
  const { objects, ...bytes } = packCells(cells);
  return [bytes, objects.length > 0 ? kept.push(objects) - 1 : -1];
}

export function unpackBoxedCells(packed: unknown, kept: KeptObjects): Cell[] {
  if (packed === undefined) return [];
  const [bytes, index] = packed as [Omit<PackedCells, "objects">, number];
  return unpackCells({ ...bytes, objects: index < 0 ? [] : kept[index] });
}

/** Data that can be measured, sent to another thread and written to disk. */
export interface Packable {
  /** An estimate, in bytes. */
  readonly memorySize: number;
  clear(): void;
  /** A copy as plain data. */
  pack(kept: KeptObjects): unknown;
  /** Replaces the contents with what `pack` gave. */
  load(packed: unknown, kept: KeptObjects): void;
}

/** A class whose state is all in the members that it has registered with `own`. */
export abstract class ColumnSet implements Packable {
  private readonly members: Packable[] = [];

  get memorySize(): number {
    return this.members.reduce((sum, member) => sum + member.memorySize, 0);
  }

  clear(): void {
    for (const member of this.members) member.clear();
  }

  pack(kept: KeptObjects): unknown {
    return this.members.map((member) => member.pack(kept));
  }

  load(packed: unknown, kept: KeptObjects): void {
    this.members.forEach((member, index) => {
      member.load((packed as unknown[])[index], kept);
    });
  }

  protected own<Member extends Packable>(member: Member): Member {
    this.members.push(member);
    return member;
  }
}

type NumberArray = Float64Array | Int32Array | Uint8Array;

const FIRST_CAPACITY = 8;

/** Clearing a column of up to this many numbers keeps its array, since it is likely to be refilled. */
const KEPT_CAPACITY = 1 << 20;

/**
 * From this size on a column grows fourfold. The system backs a large array with memory only where
 * it is used, so that costs little and saves copying.
 */
const LARGE_CAPACITY = 1 << 16;

/** Positions in columns are stored in other columns, as 32-bit ints. */
const MAX_LENGTH = 2 ** 31 - 1;

/** A typed array that grows. Numbers that were never set are 0. */
export class Column<Data extends NumberArray> implements Packable {
  data: Data;
  /** How many numbers are in use. */
  length = 0;
  private capacity = FIRST_CAPACITY;

  constructor(private readonly ArrayType: new (length: number) => Data) {
    this.data = new ArrayType(FIRST_CAPACITY);
  }

  get memorySize(): number {
    return this.length * this.data.BYTES_PER_ELEMENT;
  }

  /** Gives the array, with at least this many numbers in use. Arrays given earlier may be outdated. */
  reserve(length: number): Data {
    if (length > this.length) {
      if (length > this.capacity) this.grow(length);
      this.length = length;
    }
    return this.data;
  }

  clear(): void {
    if (this.capacity > KEPT_CAPACITY) this.use(new this.ArrayType(FIRST_CAPACITY));
    else this.data.fill(0, 0, this.length);
    this.length = 0;
  }

  pack(): unknown {
    return this.data.slice(0, this.length);
  }

  load(packed: unknown): void {
    this.use(packed as Data);
    this.length = this.capacity;
  }

  private use(data: Data): void {
    this.data = data;
    this.capacity = data.length;
  }

  private grow(length: number): void {
    if (length > MAX_LENGTH) throw outOfMemory();
    const wanted = this.capacity * (this.capacity < LARGE_CAPACITY ? 2 : 4);
    let larger: Data;
    try {
      larger = new this.ArrayType(Math.min(Math.max(wanted, length), MAX_LENGTH));
    } catch (cause) {
      throw outOfMemory(cause);
    }
    larger.set(this.data.subarray(0, this.length));
    this.use(larger);
  }
}

function outOfMemory(cause?: unknown): MillraceError {
  return new MillraceError("LIMIT_EXCEEDED", "the groups and their values do not fit in memory", {
    cause,
    hint: "Give a lower --memory-limit (memoryLimit), or group by fewer distinct values.",
  });
}

export const doubleColumn = (): Column<Float64Array> => new Column<Float64Array>(Float64Array);
export const intColumn = (): Column<Int32Array> => new Column<Int32Array>(Int32Array);
export const byteColumn = (): Column<Uint8Array> => new Column<Uint8Array>(Uint8Array);

/** What an entry of a `Map` takes, apart from its value. */
const ENTRY_SIZE = 40;

/** The few values, such as bigints, that a typed array has no place for, by their index in it. */
export class SideTable<Entry extends Cell = Cell> implements Packable {
  memorySize = 0;
  private readonly entries = new Map<number, Entry>();

  get isEmpty(): boolean {
    return this.memorySize === 0;
  }

  get(index: number): Entry | undefined {
    return this.isEmpty ? undefined : this.entries.get(index);
  }

  /** Keeps a copy, which does not pin the chunk that the value was read from. */
  set(index: number, entry: Entry): void {
    if (this.entries.has(index)) this.memorySize -= sizeOfEntry(this.entries.get(index));
    this.entries.set(index, entry instanceof Foreign ? entry : (detachValue(entry) as Entry));
    this.memorySize += sizeOfEntry(entry);
  }

  delete(index: number): void {
    if (this.isEmpty || !this.entries.has(index)) return;
    this.memorySize -= sizeOfEntry(this.entries.get(index));
    this.entries.delete(index);
  }

  clear(): void {
    if (!this.isEmpty) this.entries.clear();
    this.memorySize = 0;
  }

  pack(kept: KeptObjects): unknown {
    return [[...this.entries.keys()], packBoxedCells([...this.entries.values()], kept)];
  }

  load(packed: unknown, kept: KeptObjects): void {
    const [indexes, cells] = packed as [number[], unknown];
    this.clear();
    unpackBoxedCells(cells, kept).forEach((cell, at) => {
      this.set(indexes[at], cell as Entry);
    });
  }
}

function sizeOfEntry(entry: Cell): number {
  return ENTRY_SIZE + sizeOfValue(valueIn(entry));
}
