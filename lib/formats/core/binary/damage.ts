// Errors and limits for binary input, whose sizes and offsets cannot be trusted.
import { type ErrorDetails, messageOf, MillraceError } from "../../../errors/millrace-error.js";

/** Real data seldom unpacks to more than a few dozen times its size. */
const MAX_RATIO = 200;

const RAISE_LIMIT_HINT = "If you trust the file, raise --max-record-bytes (maxRecordBytes).";

/** Throws unless the input is as its format demands. `asDamage` makes it a `MillraceError`. */
export function verify(condition: boolean, fault: string): asserts condition {
  if (!condition) throw new Error(fault);
}

/**
 * Whether `length` bytes from `start` lie within `size` bytes. It is false if any of them is NaN.
 */
export function isWithin(start: number, length: number, size: number): boolean {
  return start >= 0 && length >= 0 && start + length <= size;
}

/**
 * What a failure while decoding means to the user. It may come from `verify`, from a read past the
 * end of a buffer, or from a package. `part` says where in the input it happened.
 */
export function asDamage(
  cause: unknown,
  title: string,
  { part, ...place }: Pick<ErrorDetails, "file" | "line" | "field"> & { part?: string } = {},
): MillraceError {
  const where = part === undefined ? "" : ` in ${part}`;
  if (!(cause instanceof MillraceError)) {
    const fault =
      cause instanceof RangeError ? "a size or offset is out of range" : messageOf(cause);
    const reason = `the ${title} data is damaged${where}: ${fault}`;
    return new MillraceError("BAD_RECORD", reason, { ...place, cause });
  }
  if (cause.file !== undefined || cause.line !== undefined) return cause;
  const { code, reason, field = place.field, text, hint } = cause;
  return new MillraceError(code, reason + where, {
    ...place,
    field,
    text,
    hint,
    cause: cause.cause,
  });
}

/** Refuses a compression bomb before any of it is unpacked. */
export function checkUnpackedSize(size: number, packedSize: number, maxRecordBytes: number): void {
  verify(size >= 0, "a size is negative");
  if (size <= Math.max(2 * maxRecordBytes, MAX_RATIO * packedSize)) return;
  throw tooLarge(`${packedSize} bytes claim to unpack to ${size}`);
}

export function tooLarge(reason: string): MillraceError {
  return new MillraceError("LIMIT_EXCEEDED", reason, { hint: RAISE_LIMIT_HINT });
}

export function unsupported(what: string, hint?: string): MillraceError {
  return new MillraceError("UNSUPPORTED", `millrace cannot read ${what}`, { hint });
}
