import { locate } from "../../../errors/millrace-error.js";
import { recordTooLong } from "./limits.js";
import type { ReadContext } from "./reader.js";

/** Holds a scanner that keeps the lines of a record itself, out of the backlog's sight, to the limit. */
export class RecordSize {
  private size = 0;

  constructor(
    private readonly limit: number,
    private readonly context: ReadContext,
  ) {}

  reset(): void {
    this.size = 0;
  }

  /** Counts a line and its end. A character counts as one byte, which is the least it can be. */
  add(length: number, firstLine: number): void {
    this.size += length + 1;
    if (this.size <= this.limit) return;
    throw locate(recordTooLong(this.limit), { file: this.context.file.name, line: firstLine });
  }
}
