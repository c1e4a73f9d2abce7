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

/** How many distinct texts are interned; see `shared`. */
const MOST_SHARED = 1024;

/** With more keys than this, the table outgrows the processor's nearer caches. */
const CACHED_KEYS = 2048;

/**
 * Up to this many values of each left row are fetched ahead. More would not fit in those caches.
 */
const MOST_FETCHED = 8;

/** What a row and a field take in the table, apart from their text. */
const ROW_SIZE = 64;
const FIELD_SIZE = 32;

/** The most values that the table holds. V8's arrays cannot grow past about twice this length. */
const MOST_CELLS = 2 ** 26;

/**
 * The values of the left rows by key. Jumping about in memory is most of a join's time, so all values
 * stand in one array. While each key has one row and all rows have one shape, as is usual, the
 * number of a key tells where its values are, and the other columns are never read.
 */
export class LeftTable {
  private readonly keys = new GroupTable();
  // By the number of a key: its first row and its last.
  private readonly firstRows = intColumn();
  private readonly lastRows = intColumn();
  // By the number of a row: the next with its key, its place in `cells`, and its index in `shapes`.
  private readonly nextRows = intColumn();
  private readonly starts = intColumn();
  private readonly shapeIndexes = intColumn();
  private readonly cells: Cell[] = [];
  private readonly shapes: Shape[] = [];
  private readonly indexOfShape = perShape((shape) => this.shapes.push(shape) - 1);
  private readonly texts = new Map<string, string>();
  private hasRepeatedKeys = false;
  /** The inference that types the join fields of all left rows, if it is the same for all. */
  private keyInference: Inference | undefined = undefined;
  /** The positions whose values `findAll` fetches. */
  private fetched: number[] = [];

  constructor(private readonly pairing: Pairing) {}

  /** Whether `findAll` is faster than `find`. */
  get isLarge(): boolean {
    return this.keys.size > CACHED_KEYS;
  }

  /** An estimate of the memory that a table takes for so many rows, fields and bytes of text. */
  static sizeFor(rows: number, fields: number, bytes: number): number {
    return fields > MOST_CELLS ? Infinity : ROW_SIZE * rows + FIELD_SIZE * fields + bytes;
  }

  /** Gives the number of the row's key. */
  add(row: Row, positions: readonly number[]): number {
    const { cells } = this;
    const number = this.starts.length;
    const inference = inferenceOf(row, positions);
    this.keyInference = number === 0 || inference === this.keyInference ? inference : undefined;
    if (number === 0) {
      const others = [...row.shape.names.keys()].filter((at) => !positions.includes(at));
      this.fetched = others.slice(0, MOST_FETCHED);
    }
    this.starts.reserve(number + 1)[number] = cells.length;
    this.nextRows.reserve(number + 1)[number] = NONE;
    this.shapeIndexes.reserve(number + 1)[number] = this.indexOfShape(row.shape);
    for (let position = 0; position < row.size; position++) {
      cells.push(this.shared(row.cellAt(position)));
    }
    const key = this.keys.addRow(row, positions);
    this.link(key, number);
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
    const count = list.size;
    const numbers = new Int32Array(count + 1);
    this.keys.isFull = true;
    this.keys.addAll(list, numbers);
    let touched = 0;
    for (const position of this.fetched) {
      for (let index = 0; index < count; index++) {
        const start = this.startOf(this.firstRowOf(Math.max(numbers[index], 0)));
        const cell = cells[start + position];
        if (typeof cell === "string") touched ^= cell.length;
      }
    }
    // Storing the result keeps the compiler from dropping reads that seem to have no use.
    numbers[count] = touched;
    return numbers;
  }

  hasOneRow(key: number): boolean {
    return !this.hasRepeatedKeys || this.nextRows.data[this.firstRowOf(key)] === NONE;
  }

  /** The pair with the first left row of a key. It takes the right row over. */
  firstPair(key: number, right: Row, positions: readonly number[]): Row {
    return this.pair(this.firstRowOf(key), right, positions);
  }

  *pairs(key: number, right: Row, positions: readonly number[]): Generator<Row> {
    const nextRows = this.nextRows.data;
    for (let left = this.firstRowOf(key); left !== NONE; left = nextRows[left]) {
      yield this.pair(left, nextRows[left] === NONE ? right : right.fork(), positions);
    }
  }

  private link(key: number, row: number): void {
    const isNew = key === this.firstRows.length;
    const lastRows = this.lastRows.reserve(key + 1);
    if (isNew) this.firstRows.reserve(key + 1)[key] = row;
    else this.nextRows.data[lastRows[key]] = row;
    lastRows[key] = row;
    this.hasRepeatedKeys ||= !isNew;
  }

  private firstRowOf(key: number): number {
    return this.hasRepeatedKeys ? this.firstRows.data[key] : key;
  }

  private startOf(row: number): number {
    const { shapes } = this;
    return shapes.length === 1 ? row * shapes[0].size : this.starts.data[row];
  }

  private pair(left: number, right: Row, positions: readonly number[]): Row {
    const { shapes, keyInference } = this;
    const shape = shapes[shapes.length === 1 ? 0 : this.shapeIndexes.data[left]];
    const keysAgree = keyInference !== undefined && inferenceOf(right, positions) === keyInference;
    return this.pairing.pair(shape, this.cells, this.startOf(left), right, keysAgree);
  }

  /**
   * Interns the first texts that it sees, since those that repeat, such as a region, tend to come
   * early.
   */
  private shared(value: Cell): Cell {
    if (typeof value !== "string") return value;
    const known = this.texts.get(value);
    if (known === undefined && this.texts.size < MOST_SHARED) this.texts.set(value, value);
    return known ?? value;
  }
}

/** The inference that types these fields, if they are all untouched text from a reader. */
function inferenceOf(row: Row, positions: readonly number[]): Inference | undefined {
  const { source } = row;
  if (!TextChunk.isPlain(source)) return undefined;
  for (const position of positions) if (row.sourceFieldAt(position) < 0) return undefined;
  return source.inference;
}
