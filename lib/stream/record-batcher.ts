import type { Origin } from "../records/origin.js";
import { fromPlainRecord } from "../records/plain-records.js";
import type { Row } from "../records/row.js";
import { Batch } from "./step.js";

/** Turns what is written to a stage, plain objects or batches, into batches. */
export class RecordBatcher {
  private readonly input: Origin = {
    file: { name: undefined, number: 1, recordsBefore: 0 },
    nr: 0,
    line: 0,
  };

  constructor(private readonly inferStrings: boolean) {}

  *batchesOf(written: readonly unknown[]): Iterable<Batch> {
    let rows: Row[] = [];
    try {
      for (const item of written) {
        if (!(item instanceof Batch)) {
          rows.push(this.rowOf(item));
          continue;
        }
        if (rows.length > 0) yield new Batch(rows, this.input);
        rows = [];
        yield item;
      }
    } catch (error) {
      yield new Batch(rows, this.input);
      throw error;
    }
    if (rows.length > 0) yield new Batch(rows, this.input);
  }

  private rowOf(record: unknown): Row {
    const row = fromPlainRecord(record, this.inferStrings);
    if (row.file === undefined) {
      this.input.nr++;
      return row.placeAt(this.input);
    }
    this.input.file = row.file;
    this.input.nr = Math.max(this.input.nr, row.nr);
    return row;
  }
}
