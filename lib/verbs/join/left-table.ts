import type { Cell } from "../../records/cell.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { intSpelledBy } from "../../values/inference.js";
import type { Pairing } from "./pairing.js";

// The cells of an entry: the next entry with the same key, the last one (kept up in the first
// only), the number of the shape, and then the row's values.
const NEXT = 0;
const LAST = 1;
const SHAPE = 2;
const VALUES = 3;

const MOST_INDEXED = 2 ** 24;
const MOST_SHARED = 1024;

/**
 * The values of the left rows by key. Jumping about in memory is most of a join's time, so all
 * entries stand in one array, each known by where it starts.
 */
export class LeftTable {
  private readonly cells: Cell[] = [];
  private readonly shapes: Shape[] = [];
  private readonly numberOf = perShape((shape) => this.shapes.push(shape) - 1);
  private readonly firstByText = new Map<string, number>();
  /** Ids are the usual keys, and an array finds them sooner than a map does. */
  private readonly firstByIndex: (number | undefined)[] = [];
  private readonly texts = new Map<string, string>();

  constructor(private readonly pairing: Pairing) {}

  /** Gives the first entry of the key. */
  add(key: string, row: Row): number {
    const { cells } = this;
    const entry = cells.length;
    cells.push(undefined, entry, this.numberOf(row.shape));
    for (let position = 0; position < row.size; position++) {
      cells.push(this.shared(row.cellAt(position)));
    }

    const first = this.find(key);
    if (first !== undefined) {
      cells[(cells[first + LAST] as number) + NEXT] = entry;
      cells[first + LAST] = entry;
      return first;
    }
    const index = indexOf(key);
    if (index === undefined) this.firstByText.set(key, entry);
    else this.firstByIndex[index] = entry;
    return entry;
  }

  /** The first entry of a key. */
  find(key: string): number | undefined {
    const index = indexOf(key);
    return index === undefined ? this.firstByText.get(key) : this.firstByIndex[index];
  }

  next(entry: number): number | undefined {
    return this.cells[entry + NEXT] as number | undefined;
  }

  /** Takes the right row over. */
  pair(entry: number, right: Row): Row {
    const shape = this.shapes[this.cells[entry + SHAPE] as number];
    return this.pairing.pair(shape, this.cells, entry + VALUES, right);
  }

  *pairs(first: number, right: Row): Generator<Row> {
    for (let entry: number | undefined = first; entry !== undefined; entry = this.next(entry)) {
      yield this.pair(entry, right.clone());
    }
  }

  /** The first texts are kept once, since those that repeat, such as a region, tend to come early. */
  private shared(value: Cell): Cell {
    if (typeof value !== "string") return value;
    const known = this.texts.get(value);
    if (known === undefined && this.texts.size < MOST_SHARED) this.texts.set(value, value);
    return known ?? value;
  }
}

function indexOf(key: string): number | undefined {
  const value = intSpelledBy(key);
  return value !== undefined && value < MOST_INDEXED ? value : undefined;
}
