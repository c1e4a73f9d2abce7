import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { infer } from "../../values/inference.js";
import type { Value } from "../../values/value.js";
import type { Pairing } from "./pairing.js";

export const NONE = -1;

/**
 * The left rows by key, each known by its number. A look-up jumps about in memory, and that is
 * most of a join's time; so what it needs stands in flat arrays, not in an object for each row.
 */
export class LeftTable {
  private readonly firstByKey = new Map<string | number, number>();
  private readonly rows: Row[] = [];
  private readonly shapes: Shape[] = [];
  /** The next row with the same key. */
  private readonly nexts: number[] = [];
  /** For the first row of a key, its last one. */
  private readonly lasts: number[] = [];
  /** Where a row's values stand in `values`, once it has been paired. */
  private readonly starts: number[] = [];
  private readonly values: Value[] = [];
  private readonly wasFound: boolean[] = [];

  constructor(private readonly pairing: Pairing) {}

  add(key: string, row: Row): void {
    const number = this.rows.push(row) - 1;
    this.shapes.push(row.shape);
    this.nexts.push(NONE);
    this.lasts.push(number);
    this.starts.push(NONE);
    this.wasFound.push(false);

    const first = this.firstByKey.get(quickKey(key));
    if (first === undefined) {
      this.firstByKey.set(quickKey(key), number);
    } else {
      this.nexts[this.lasts[first]] = number;
      this.lasts[first] = number;
    }
  }

  /** The first row with a key, or `NONE`. */
  find(key: string): number {
    const first = this.firstByKey.get(quickKey(key));
    if (first === undefined) return NONE;
    this.wasFound[first] = true;
    return first;
  }

  isLast(number: number): boolean {
    return this.nexts[number] === NONE;
  }

  /** Takes the right row over. */
  pair(number: number, right: Row): Row {
    if (this.starts[number] === NONE) {
      this.starts[number] = this.values.length;
      const row = this.rows[number];
      for (let position = 0; position < row.size; position++) {
        this.values.push(row.valueAt(position));
      }
    }
    return this.pairing.pair(this.shapes[number], this.values, this.starts[number], right);
  }

  *pairs(first: number, right: Row): Generator<Row> {
    for (let number = first; number !== NONE; number = this.nexts[number]) {
      yield this.pair(number, right.clone());
    }
  }

  /** The rows that nobody looked for, key by key. */
  *neverFound(): Generator<Row> {
    for (const first of this.firstByKey.values()) {
      if (this.wasFound[first]) continue;
      for (let number = first; number !== NONE; number = this.nexts[number]) {
        yield this.rows[number];
      }
    }
  }
}

/** A map finds a small integer much sooner than a text. Only one spelling infers to a primitive. */
function quickKey(text: string): string | number {
  const value = infer(text);
  return typeof value === "number" && Number.isSafeInteger(value) ? value : text;
}
