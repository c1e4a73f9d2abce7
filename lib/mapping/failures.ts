// What becomes of a record for which `map`, `flatMap` or `validate` fails.
import { excerpt, locate, messageOf, MillraceError } from "../errors/millrace-error.js";
import { BadRecords, type Skipping, skippingOf } from "../formats/core/reading/bad-records.js";
import type { RejectsFile } from "../formats/core/reading/rejects-file.js";
import type { Checked } from "../options/options.js";
import { placeOf } from "../records/origin.js";
import { fromPlainRecord, rowBehind } from "../records/plain-records.js";
import { fromPlainValue, isRecord } from "../records/plain-values.js";
import type { Host } from "../stream/step.js";
import { jsonText } from "../text/json-text.js";
import type { mapOptions } from "./options.js";

/** A stage takes no more input while this many rejects wait to be written. */
const MOST_UNWRITTEN = 1024;

type Place = Pick<MillraceError, "file" | "line">;

/** Says that a record does not fit a schema, as opposed to the schema itself having thrown. */
export class InvalidRecord extends Error {
  constructor(
    reason: string,
    readonly field: string | undefined,
    issues: unknown,
  ) {
    super(reason, { cause: issues });
  }
}

export class Failures {
  private readonly badRecords: BadRecords;
  private readonly unwrittenFiles = new Set<RejectsFile>();
  private unwritten = 0;
  private writing: Promise<void> | undefined;

  /** `onWritten` is called when the rejects so far are in their file, or could not be written. */
  constructor(
    private readonly owner: { readonly name: string; readonly followsReader?: boolean },
    private readonly options: Checked<typeof mapOptions>,
    private readonly host: Host,
    private readonly onWritten: (error?: Error) => void,
  ) {
    this.badRecords = new BadRecords(host);
  }

  get isBehind(): boolean {
    return this.unwritten >= MOST_UNWRITTEN;
  }

  /** Settles when no rejects wait to be written. Without any, there is no promise. */
  get written(): Promise<void> | undefined {
    return this.writing;
  }

  /** Empties the file of rejects, which a run without bad records must do too. */
  start(): void {
    const { rejects } = this.options;
    if (!rejects) return;
    for (const path of this.host.pathsBeingRead()) rejects.refuseIfInput(path);
    this.write(rejects);
  }

  /** Skips the record, or gives the error with which the stage must fail. */
  handle(thrown: unknown, record: unknown, number: number): Error | undefined {
    const skipping = this.skippingFor(record);
    if (!skipping && thrown instanceof Error && !(thrown instanceof InvalidRecord)) {
      return traced(thrown, placeOfRecord(record));
    }
    const error = this.describe(thrown, record, number, skipping !== undefined);
    if (!skipping) return error;
    skipping.rejects?.add(error, error.field);
    if (skipping.rejects) this.write(skipping.rejects);
    this.badRecords.skip(error);
    skipping.onBadRecord?.(error);
    return undefined;
  }

  /** Warns of how many records were skipped. */
  end(): void {
    this.badRecords.reportCount();
  }

  private skippingFor(record: unknown): Skipping | undefined {
    const { skipBadRecords, rejects, onBadRecord } = this.options;
    if (skipBadRecords === true || rejects) return { rejects };
    if (skipBadRecords === false || !this.owner.followsReader) return undefined;
    const inherited = skippingOf(rowBehind(record)?.file);
    // If this stage has an `onBadRecord` of its own, the reader's is not called, since it may be
    // the same function.
    return inherited && onBadRecord ? { rejects: inherited.rejects } : inherited;
  }

  private describe(
    thrown: unknown,
    record: unknown,
    number: number,
    skips: boolean,
  ): MillraceError {
    const place = placeOfRecord(record);
    const isInvalid = thrown instanceof InvalidRecord;
    const text = textOfRecord(record);
    const hints = [
      text !== undefined && `The record is ${excerpt(text)}.`,
      !skips && "To go on past such records, use skipBadRecords.",
    ];
    // A record that was not read from text has no line, so its number stands in.
    const where = place.line === undefined ? `record ${rowBehind(record)?.nr ?? number}: ` : "";
    const reason = isInvalid ? thrown.message : `${this.owner.name}: ${messageOf(thrown)}`;
    return new MillraceError(isInvalid ? "BAD_RECORD" : "PROGRAM_FAILED", where + reason, {
      ...place,
      field: isInvalid ? thrown.field : undefined,
      text,
      hint: hints.filter(Boolean).join("\n"),
      cause: isInvalid ? thrown.cause : thrown,
    });
  }

  /** Rejects that come during a write go out together in the next. */
  private write(rejects: RejectsFile): void {
    this.unwritten++;
    this.unwrittenFiles.add(rejects);
    this.writing ??= this.writeAll();
  }

  private async writeAll(): Promise<void> {
    let failure: Error | undefined;
    try {
      for (const rejects of this.unwrittenFiles) {
        this.unwrittenFiles.delete(rejects);
        this.unwritten = 0;
        await rejects.flush(undefined);
      }
    } catch (error) {
      failure = error as Error;
    }
    this.writing = undefined;
    this.onWritten(failure);
  }
}

/** An error about what the function returned, placed at the record that it was given. */
export function misuse(error: unknown, record: unknown): Error {
  return locate(error, placeOfRecord(record)) as Error;
}

function placeOfRecord(record: unknown): Place {
  const row = rowBehind(record);
  return row ? { file: row.file?.name, ...placeOf(row) } : {};
}

/** The record as it was read, since the function may have changed the object before it failed. */
function textOfRecord(record: unknown): string | undefined {
  try {
    const value = isRecord(record)
      ? (rowBehind(record) ?? fromPlainRecord(record, false)).toMap()
      : fromPlainValue(record, false);
    return jsonText(value, { multiline: false });
  } catch {
    // An object that holds itself has no text, and the failure must be reported all the same.
    return undefined;
  }
}

/** The errors whose `file` and `line` were set here. One object may be thrown again and again. */
const tracedErrors = new WeakSet<Error>();

/**
 * The function's own error, so that `instanceof` and its stack still work, with the place added.
 * Some errors, such as those of Postgres, have a `file` and a `line` of their own, which stay.
 */
function traced(error: Error, place: Place): Error {
  if (place.file === undefined && place.line === undefined) return error;
  if (!("file" in error || "line" in error)) tracedErrors.add(error);
  const added = { origin: place, ...(tracedErrors.has(error) && place) };
  // Unlike an assignment, this leaves a frozen error as it is without throwing.
  for (const [name, value] of Object.entries(added)) Reflect.set(error, name, value);
  return error;
}
