// What most-frequent and least-frequent share.
import { doubleColumn } from "../../../groups/columns.js";
import * as type from "../../../options/option-types.js";
import type { Checked, OptionTable } from "../../../options/options.js";
import type { Row } from "../../../records/row.js";
import { pdqsort } from "../../../sorting/pdqsort.js";
import type { Work } from "../../../stream/step.js";
import type { VerbContext } from "../../../stream/verb.js";
import { appending, Counter, countOutput } from "./counting.js";

export const frequencyOptions = {
  fields: {
    type: type.fields,
    flag: "-f",
    required: true,
    help: "The fields whose combinations of values are counted.",
  },
  count: { type: type.count, flag: "-n", default: 10, help: "The most records to give." },
  withCounts: {
    type: type.toggle,
    presets: { "-b": false },
    default: true,
    help: "Whether the records have the counts, or only the values.",
  },
  output: countOutput,
} satisfies OptionTable;

/**
 * The field that holds the count while rows are ranked. Its name is longer than any of `fields`,
 * and so cannot clash with one.
 */
const countFieldOf = (fields: readonly string[]): string => `${fields.join()} count`;

/** Gives the combinations whose counts come first in an order. Ties fall as they do in Miller. */
export class FrequencyRanking extends Counter {
  constructor(
    private readonly options: Checked<typeof frequencyOptions>,
    private readonly order: (a: number, b: number) => number,
    context: VerbContext,
  ) {
    super({ fields: options.fields }, appending(countFieldOf(options.fields)), context);
  }

  override *end(): Work<Row> {
    this.flush();
    const rows = this.aggregation.hasOverflow ? yield* this.leadersOnDisk() : this.leaders();
    for (const row of rows) {
      const count = row.valueAt(row.size - 1);
      row.remove(countFieldOf(this.options.fields));
      if (this.options.withCounts) row.set(this.options.output, count);
      yield row;
    }
  }

  private *leaders(): Generator<Row> {
    const { table, states } = this.aggregation;
    for (const group of this.ranked(table.size, (index) => states.of(index))) {
      yield this.resultOf(this.aggregation, group);
    }
  }

  /** The order of ties depends on all counts, so those stay in memory while the rows wait on disk. */
  private *leadersOnDisk(): Generator<Promise<unknown>, Iterable<Row>, undefined> {
    const all = this.newStore();
    const counts = doubleColumn();
    for (const result of this.results()) {
      if (result instanceof Promise) {
        yield result;
      } else {
        const index = counts.length;
        counts.reserve(index + 1)[index] = result.valueAt(result.size - 1) as number;
        all.add(result, [index]);
      }
    }
    const places = new Int32Array(counts.length).fill(-1);
    this.ranked(counts.length, (index) => counts.data[index]).forEach((index, place) => {
      places[index] = place;
    });
    const leaders = this.newStore();
    let index = 0;
    for (const row of all.drain()) {
      const place = places[index++];
      if (place >= 0) leaders.add(row, [place]);
    }
    return leaders.drain();
  }

  /** The indexes of the groups to give. */
  private ranked(size: number, countOf: (index: number) => number): number[] {
    const indexes = Array.from({ length: size }, (_, index) => index);
    const compare = (a: number, b: number): number => this.order(countOf(a), countOf(b));
    return pdqsort(indexes, compare).slice(0, this.options.count);
  }
}
