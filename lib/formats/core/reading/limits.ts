import { locate, MillraceError } from "../../../errors/millrace-error.js";
import type { ReadContext } from "./reader-definition.js";

/**
 * Each field name costs hundreds of bytes, so even a record within the size limit could have too
 * many to hold.
 */
const MAX_FIELDS = 250_000;

export function checkFieldCount(count: number): void {
  if (count > MAX_FIELDS) {
    throw new MillraceError("LIMIT_EXCEEDED", `the record has more than ${MAX_FIELDS} fields`);
  }
}

export function recordTooLong(limit: number): MillraceError {
  return new MillraceError("LIMIT_EXCEEDED", `the record is longer than ${limit} bytes`, {
    hint: "Look for a quote or bracket that is not closed, or raise --max-record-bytes (maxRecordBytes).",
  });
}

/** Applies the limit on a record's size for a scanner that gathers the lines of a record itself. */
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
