/**
 * What kind of thing went wrong, or was warned of.
 *
 * - `BAD_OPTION`: an option or a command line that cannot be used
 * - `BAD_PROGRAM`: an expression that does not compile
 * - `BAD_RECORD`: input that is not a record of its format
 * - `BAD_VALUE`: a value that an operation cannot use; also the code of Miller's error value
 * - `PROGRAM_FAILED`: an expression, or a function handed in, that failed while it ran
 * - `SCHEMA_CHANGE`: a record whose fields do not fit the header already written
 * - `MISSING_FIELD`: a field that was named but is not there
 * - `LIMIT_EXCEEDED`: data or a program that is too large or too deep
 * - `IO_FAILED`: a file, pipe or process that could not be read, written or run
 * - `SHELL_NOT_ALLOWED`: starting a process without `allowShell`, or anything that `sandbox` forbids
 * - `UNSUPPORTED`: a feature or a kind of file that millrace leaves out, or a URL without `allowNetwork`
 * - `BAD_ENCODING`: bytes that are not text in the encoding they were read with
 * - `WRONG_FORMAT`: input that looks like another format than the one it is read as
 * - `OUT_OF_ORDER`: records that come in another order than was promised
 */
export type ErrorCode =
  | "BAD_OPTION"
  | "BAD_PROGRAM"
  | "BAD_RECORD"
  | "BAD_VALUE"
  | "PROGRAM_FAILED"
  | "SCHEMA_CHANGE"
  | "MISSING_FIELD"
  | "LIMIT_EXCEEDED"
  | "IO_FAILED"
  | "SHELL_NOT_ALLOWED"
  | "UNSUPPORTED"
  | "BAD_ENCODING"
  | "WRONG_FORMAT"
  | "OUT_OF_ORDER";

/** A place in an expression; both numbers start at 1. */
export interface ProgramPosition {
  readonly line: number;
  readonly column: number;
}

/** What a `MillraceError` knows besides its code and its reason. */
export interface ErrorDetails {
  readonly file?: string;
  readonly line?: number;
  readonly field?: string;
  readonly text?: string;
  readonly record?: Record<string, unknown>;
  readonly program?: ProgramPosition;
  /** What to do about it, as a sentence. */
  readonly hint?: string;
  readonly cause?: unknown;
}

/** Every failure and warning of millrace. Its message names the place, the cause and the remedy. */
export class MillraceError extends Error {
  /** What kind of thing went wrong; see {@link ErrorCode}. */
  readonly code: ErrorCode;
  /** The cause alone, without the place and the hint. */
  readonly reason: string;
  /** The input file, where it has a name. */
  declare readonly file?: string;
  /** The physical line of the input, starting at 1. */
  declare readonly line?: number;
  /** The name of the field at fault. */
  declare readonly field?: string;
  /** The input text at fault. */
  declare readonly text?: string;
  /** The whole record, where one that could be read is left out, as by `windowed`. */
  declare readonly record?: Record<string, unknown>;
  /** The place in the expression. */
  declare readonly program?: ProgramPosition;
  /** What to do about it. */
  declare readonly hint?: string;

  constructor(code: ErrorCode, reason: string, details: ErrorDetails = {}) {
    const { cause, ...known } = details;
    super(compose(reason, details), cause === undefined ? undefined : { cause });
    this.name = "MillraceError";
    this.code = code;
    this.reason = reason;
    Object.assign(this, Object.fromEntries(Object.entries<unknown>(known).filter(isGiven)));
  }
}

/** Something the user should hear of, that does not stop the job. */
export class MillraceWarning extends MillraceError {
  override name = "MillraceWarning";
}

/** The same error with a file and a line, unless it has them already. */
export function locate(error: unknown, place: Pick<ErrorDetails, "file" | "line">): unknown {
  if (!(error instanceof MillraceError)) return error;
  if (error.file !== undefined || error.line !== undefined) return error;
  const { code, reason, field, text, record, program, hint, cause } = error;
  return new MillraceError(code, reason, { ...place, field, text, record, program, hint, cause });
}

export function badOption(reason: string, hint?: string): MillraceError {
  return new MillraceError("BAD_OPTION", reason, { hint });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const EXCERPT_LENGTH = 120;

/** Text of any length, quoted and made safe to show on one line of a message. */
export function excerpt(text: string): string {
  const shown = JSON.stringify(text.slice(0, EXCERPT_LENGTH));
  return text.length > EXCERPT_LENGTH ? `${shown}...` : shown;
}

function compose(reason: string, { file, line, hint }: ErrorDetails): string {
  const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(", ");
  return (place ? `${place}: ` : "") + reason + (hint ? `\n${hint}` : "");
}

function isGiven([, value]: [string, unknown]): boolean {
  return value !== undefined;
}
