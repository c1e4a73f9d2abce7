import type { ColumnRun } from "../records/column-run.js";
import type { Origin } from "../records/origin.js";
import type { Row } from "../records/row.js";
import { Batch } from "./step.js";

/** A batch from a columnar format. Its rows are made when a step first asks for them. */
export class ColumnBatch extends Batch {
  private rows: Row[] | undefined;

  /**
   * `first` is the origin of the first record. `NR` and the line go up by one for each record after
   * it.
   */
  constructor(
    readonly run: ColumnRun,
    private readonly first: Origin,
    input: Origin,
  ) {
    super([], input);
  }

  override get size(): number {
    return this.run.size;
  }

  override get items(): (Row | string)[] {
    return (this.rows ??= this.makeRows());
  }

  /**
   * Whether the rows have been made. A step may then have changed them, so the columns are
   * outdated.
   */
  get hasRows(): boolean {
    return this.rows !== undefined;
  }

  private makeRows(): Row[] {
    const { run } = this;
    const { file, nr, line } = this.first;
    const rows: Row[] = [];
    for (let index = 0; index < run.size; index++) {
      const row = run.rowAt(index);
      row.file = file;
      row.nr = nr + index;
      row.line = line + index;
      rows.push(row);
    }
    return rows;
  }
}
