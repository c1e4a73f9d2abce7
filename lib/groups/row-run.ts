import type { Row } from "../records/row.js";
import { Shape } from "../records/shape.js";
import type { Source } from "../records/source.js";
import { TextChunk } from "../records/text-chunk.js";

const MOST_RUN_ROWS = 1024;

/**
 * Consecutive rows that have one shape and one source. What is the same for all of them is worked out
 * once, so that their fields can be read in tight loops.
 */
export class RowRun {
  rows: Row[] = [];
  shape = Shape.empty;
  private source: Source | undefined = undefined;
  private readonly firstFields = new Int32Array(MOST_RUN_ROWS);
  private hasCells = false;

  /** The chunk of input that the rows were read from, if there is one. */
  get chunk(): TextChunk | undefined {
    return this.source instanceof TextChunk ? this.source : undefined;
  }

  /** Adds a row, unless it differs from the others or the run is full. */
  add(row: Row): boolean {
    const { length } = this.rows;
    if (length === 0) {
      this.shape = row.shape;
      this.source = row.source;
      this.hasCells = false;
    } else if (row.shape !== this.shape || row.source !== this.source || length === MOST_RUN_ROWS) {
      return false;
    }
    if (row.hasCells) this.hasCells = true;
    this.firstFields[length] = row.firstField;
    this.rows.push(row);
    return true;
  }

  /**
   * For each row, the number in the source of its field in slot 0. It gives nothing if a value has been
   * assigned to one of these positions.
   */
  firstFieldsIfUntouched(positions: readonly number[]): Int32Array | undefined {
    if (!this.hasCells) return this.firstFields;
    const isTouched = (position: number): boolean =>
      this.rows.some((row) => row.sourceFieldAt(position) < 0);
    return positions.some(isTouched) ? undefined : this.firstFields;
  }

  clear(): void {
    this.rows = [];
    this.source = undefined;
  }
}
