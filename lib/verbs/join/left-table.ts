import { intColumn } from "../../groups/columns.js";
import { GroupTable } from "../../groups/group-table.js";
import type { KeyList } from "../../groups/key-list.js";
import { NONE } from "../../groups/key-table.js";
import type { Cell } from "../../records/cell.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { TextChunk } from "../../records/text-chunk.js";
import type { Inference } from "../../values/inference.js";
import type { Pairing } from "./pairing.js";

// The cells of an entry: the next entry with the same key, the number of the shape, and then the
// row's values.
const NEXT = 0;
const SHAPE = 1;
const VALUES = 2;

const MOST_SHARED = 1024;

/** With more keys than this, the table outgrows the processor's nearer caches. */
const CACHED_KEYS = 2048;

/** The values of a batch's left rows fit in those caches up to this many for each row. */
const MOST_FETCHED = 8;

/** What a row and a field take in the table, apart from their text. */
const ROW_SIZE = 64;
const FIELD_SIZE = 32;

/** V8's arrays end at about twice this length. */
const MOST_CELLS = 2 ** 26;

/**
 * The values of the left rows by key. Jumping about in memory is most of a join's time, so all
 * entries stand in one array, each known by where it starts.
 */
export class LeftTable {
  private readonly keys = new GroupTable();
  /** By the number of a key. */
  private readonly firstEntries = intColumn();
  private readonly lastEntries = intColumn();
  private readonly cells: Cell[] = [];
  private readonly shapes: Shape[] = [];
  private readonly numberOf = perShape((shape) => this.shapes.push(shape) - 1);
  private readonly texts = new Map<string, string>();
  /** What gives all join fields their types, if one inference does. */
  private keyInference: Inference | undefined = undefined;
  /** The fewest fields that a row has. */
  private narrowest = Infinity;

  constructor(private readonly pairing: Pairing) {}

  /** Whether `findAll` is faster than `find`. */
  get isLarge(): boolean {
    return this.keys.size > CACHED_KEYS;
  }

  /** An estimate of the memory that a table takes for so many rows, fields and bytes of text. */
  static sizeFor(rows: number, fields: number, bytes: number): number {
    if (VALUES * rows + fields > MOST_CELLS) return Infinity;
    return ROW_SIZE * rows + FIELD_SIZE * fields + bytes;
  }

  /** Gives the number of the row's key. */
  add(row: Row, positions: readonly number[]): number {
    const { cells } = this;
    const entry = cells.length;
    const inference = inferenceOf(row, positions);
    this.keyInference = entry === 0 || inference === this.keyInference ? inference : undefined;
    this.narrowest = Math.min(this.narrowest, row.size);
    cells.push(NONE, this.numberOf(row.shape));
    for (let position = 0; position < row.size; position++) {
      cells.push(this.shared(row.cellAt(position)));
    }

    const key = this.keys.addRow(row, positions);
    const isNew = key === this.firstEntries.length;
    const lastEntries = this.lastEntries.reserve(key + 1);
    if (isNew) this.firstEntries.reserve(key + 1)[key] = entry;
    else cells[lastEntries[key] + NEXT] = entry;
    lastEntries[key] = entry;
    return key;
  }

  /** The number of a right row's key, or `NONE`. */
  find(row: Row, positions: readonly number[]): number {
    return this.keys.findRow(row, positions);
  }

  /**
   * As `find` for many keys, and fetches their first rows into the processor's cache. Doing so for a
   * whole batch lets it wait for many reads at once. No row may be added afterwards.
   */
  findAll(list: KeyList): Int32Array {
    const { cells } = this;
    const numbers = new Int32Array(list.size + 1);
    this.keys.isFull = true;
    this.keys.addAll(list, numbers);
    const firstEntries = this.firstEntries.data;
    const width = Math.min(this.narrowest, MOST_FETCHED);
    let touched = 0;
    for (let position = 0; position < width; position++) {
      for (let index = 0; index < list.size; index++) {
        const cell = cells[firstEntries[Math.max(numbers[index], 0)] + VALUES + position];
        if (typeof cell === "string") touched ^= cell.length;
      }
    }
    // Storing the result keeps the compiler from dropping reads that seem to have no use.
    numbers[list.size] = touched;
    return numbers;
  }

  hasOneRow(key: number): boolean {
    return this.cells[this.firstEntries.data[key] + NEXT] === NONE;
  }

  /** The pair with the first left row of a key. It takes the right row over. */
  firstPair(key: number, right: Row, positions: readonly number[]): Row {
    return this.pair(this.firstEntries.data[key], right, positions);
  }

  *pairs(key: number, right: Row, positions: readonly number[]): Generator<Row> {
    const { cells } = this;
    for (let entry = this.firstEntries.data[key]; entry !== NONE;) {
      yield this.pair(entry, right.clone(), positions);
      entry = cells[entry + NEXT] as number;
    }
  }

  private pair(entry: number, right: Row, positions: readonly number[]): Row {
    const { cells, keyInference } = this;
    const shape = this.shapes[cells[entry + SHAPE] as number];
    const keysAgree = keyInference !== undefined && inferenceOf(right, positions) === keyInference;
    return this.pairing.pair(shape, cells, entry + VALUES, right, keysAgree);
  }

  /** The first texts are kept once, since those that repeat, such as a region, tend to come early. */
  private shared(value: Cell): Cell {
    if (typeof value !== "string") return value;
    const known = this.texts.get(value);
    if (known === undefined && this.texts.size < MOST_SHARED) this.texts.set(value, value);
    return known ?? value;
  }
}

/** What gives these fields their types, if they are all untouched and their text alone decides. */
function inferenceOf(row: Row, positions: readonly number[]): Inference | undefined {
  const { source } = row;
  if (!TextChunk.isPlain(source)) return undefined;
  for (const position of positions) if (row.sourceFieldAt(position) < 0) return undefined;
  return source.inference;
}
