// How often each combination of values occurs, for the verbs that count.
import { Grouping } from "../../records/grouping.js";
import { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import * as type from "../../stream/option-types.js";
import type { VerbLogic } from "../../stream/verb.js";
import { numberingNames } from "./shapes.js";

export const countOutput = {
  type: type.name,
  flag: "-o",
  default: "count",
  help: "The name of the field for the count.",
};

export interface Counter {
  /** The number of distinct combinations. */
  readonly size: number;
  /** Counts a row, and tells whether it is the first of its kind. */
  add(row: Row): boolean;
  /** The shape of only the fields that are compared. */
  readonly comparedIn: (shape: Shape) => Shape;
  /** A row of each combination with its count, in first-seen order. */
  counts(): Iterable<readonly [Row, number]>;
}

/** Compares the named fields. Rows that lack one are not counted. */
export class FieldCounter implements Counter {
  readonly comparedIn: (shape: Shape) => Shape;
  readonly grouping: Grouping<number>;

  constructor(fields: readonly string[]) {
    this.grouping = new Grouping(fields, () => 0);
    this.comparedIn = perShape((shape) => shape.select(fields));
  }

  get size(): number {
    return this.grouping.groups.length;
  }

  add(row: Row): boolean {
    const group = this.grouping.groupOf(row);
    return group !== undefined && ++group.state === 1;
  }

  *counts(): Generator<readonly [Row, number]> {
    for (const group of this.grouping.groups) yield [this.grouping.rowOf(group), group.state];
  }
}

/**
 * Compares the names and values of all fields but the excluded ones. It has one key for each row,
 * since the levels of a `Grouping` would cost a map for each field of each distinct record.
 */
export class RecordCounter implements Counter {
  readonly comparedIn: (shape: Shape) => Shape;
  private readonly numberOf: (shape: Shape) => number;
  private readonly indexes = new Map<string, number>();
  private readonly occurrences: number[] = [];
  private readonly rows: Row[] = [];
  private seen = 0;

  /** Unless it `keepsRows`, there are no `counts` to ask for. */
  constructor(
    excluded: readonly string[],
    private readonly keepsRows: boolean,
  ) {
    this.comparedIn = perShape((shape) =>
      shape.select(shape.names.filter((name) => !excluded.includes(name))),
    );
    const numberOfNames = numberingNames();
    this.numberOf = perShape((shape) => numberOfNames(shape.names));
  }

  get size(): number {
    return this.indexes.size;
  }

  add(row: Row): boolean {
    this.seen++;
    const compared = row.clone();
    compared.shape = this.comparedIn(row.shape);
    const key = this.keyOf(compared);
    const index = this.indexes.get(key);
    if (index !== undefined) {
      this.occurrences[index]++;
      return false;
    }
    this.indexes.set(key, this.occurrences.push(1) - 1);
    // While most rows are kept, the chunks that they pin are smaller than copies would be.
    if (this.keepsRows) this.rows.push(2 * this.size > this.seen ? compared : compared.detach());
    return true;
  }

  *counts(): Generator<readonly [Row, number]> {
    for (const [index, row] of this.rows.entries()) yield [row, this.occurrences[index]];
  }

  /** The lengths of the texts come first, so that none runs into the next. JSON's `"1"` is not its `1`. */
  private keyOf(row: Row): string {
    const texts = new Array<string>(row.size + 1);
    const layout = [this.numberOf(row.shape)];
    for (let position = 0; position < row.size; position++) {
      const text = row.textAt(position);
      texts[position + 1] = text;
      layout.push(2 * text.length + Number(typeof row.valueAt(position) === "string"));
    }
    texts[0] = JSON.stringify(layout);
    return texts.join("");
  }
}

/** Gives one record for each combination, with its count at the end. */
export function countEach(counter: Counter, output: string): VerbLogic {
  return {
    row(row) {
      counter.add(row);
    },
    *end() {
      for (const [row, count] of counter.counts()) {
        row.set(output, count);
        yield row;
      }
    },
  };
}

/** Gives one record, with the number of combinations. */
export function countCombinations(counter: Counter, output: string): VerbLogic {
  return {
    row(row) {
      counter.add(row);
    },
    end: () => [Row.from([[output, counter.size]])],
  };
}
