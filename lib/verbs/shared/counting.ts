// How often each combination of values occurs, for the verbs that count.
import { Grouping } from "../../groups/grouping.js";
import { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import * as type from "../../options/option-types.js";
import type { VerbLogic } from "../../stream/verb.js";
import { KeyNumbers } from "../../groups/key-numbers.js";
import { numberingNames, prepending } from "./shapes.js";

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
  private readonly kindOf: (shape: Shape) => string;
  private readonly keys = new KeyNumbers();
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
    const numberOf = numberingNames();
    this.kindOf = perShape((shape) => String(numberOf(shape.names)));
  }

  get size(): number {
    return this.keys.size;
  }

  add(row: Row): boolean {
    this.seen++;
    const compared = row.clone();
    compared.shape = this.comparedIn(row.shape);
    const number = this.numberOf(compared);
    if (number < this.occurrences.length) {
      this.occurrences[number]++;
      return false;
    }
    this.occurrences.push(1);
    // While most rows are kept, the chunks that they pin are smaller than copies would be.
    if (this.keepsRows) this.rows.push(2 * this.size > this.seen ? compared : compared.detach());
    return true;
  }

  *counts(): Generator<readonly [Row, number]> {
    for (const [index, row] of this.rows.entries()) yield [row, this.occurrences[index]];
  }

  private numberOf(row: Row): number {
    const { keys } = this;
    keys.append(this.kindOf(row.shape));
    for (let position = 0; position < row.size; position++) {
      // JSON's `"1"` is not its `1`.
      keys.append(typeof row.valueAt(position) === "string" ? '"' : "");
      keys.append(row.textAt(position));
    }
    return keys.finish();
  }
}

/** Gives one record for each combination, with its count at the end or else in front. */
export function countEach(counter: Counter, output: string, { inFront = false } = {}): VerbLogic {
  const prepend = prepending(output);
  return {
    row(row) {
      counter.add(row);
    },
    *end() {
      for (const [row, count] of counter.counts()) {
        if (inFront) prepend(row, count);
        else row.set(output, count);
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
