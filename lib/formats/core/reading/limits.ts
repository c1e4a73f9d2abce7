import { MillraceError } from "../../../errors/millrace-error.js";

/** A name costs hundreds of bytes, so a record of no great size could have too many to hold. */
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
