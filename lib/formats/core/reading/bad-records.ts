import { excerpt, MillraceError, MillraceWarning } from "../../../errors/millrace-error.js";
import type { InputFile } from "../../../records/origin.js";
import type { Host } from "../../../stream/step.js";
import { detachText } from "../../../values/detach.js";
import type { CommonReadOptions } from "./read-options.js";
import type { BadRecord, ReaderChoice } from "./reader-definition.js";
import type { RejectsFile } from "./rejects-file.js";

const SKIP_HINT = "To go on past such records, use --skip-bad-records (skipBadRecords).";

const WARNED_ONE_BY_ONE = 10;

export function skipsBadRecords(options: CommonReadOptions): boolean {
  return options.skipBadRecords || options.rejects !== undefined;
}

/** Where skipped records go. */
export interface Skipping {
  readonly rejects: RejectsFile | undefined;
  readonly onBadRecord?: (error: MillraceError) => void;
}

const skippings = new WeakMap<InputFile, Skipping>();

/** Notes that a file's reader was asked to skip bad records, so that `validate` can do the same. */
export function noteSkipping(
  file: InputFile,
  { definition, options }: ReaderChoice,
  host: Host,
): void {
  const { rejects, skipBadRecords } = options;
  const isAsked = skipBadRecords && definition.options.skipBadRecords.default !== true;
  if (isAsked || rejects) skippings.set(file, { rejects, onBadRecord: host.settings.onBadRecord });
}

export function skippingOf(file: InputFile | undefined): Skipping | undefined {
  return file && skippings.get(file);
}

/** Stops a job at a bad record, or keeps count of those that its inputs skip. */
export class BadRecords {
  /** Set while lines are read a second time, only for their header. */
  isMuted = false;
  private skipped = 0;
  private first: MillraceError | undefined;

  constructor(private readonly host: Host) {}

  reject(record: BadRecord, file: string | undefined, reader: ReaderChoice): void {
    if (this.isMuted) return;
    const { definition, options } = reader;
    const { code = "BAD_RECORD", reason, hint, text, linesDown = 0, ...details } = record;
    const where = linesDown > 0 ? ` on line ${record.line + linesDown}` : "";
    const skips = skipsBadRecords(options);
    const hints = [text && `The text is ${excerpt(text)}.`, hint, skips ? "" : SKIP_HINT];
    const error = new MillraceError(code, reason + where, {
      ...details,
      file,
      text: detachText(text),
      hint: hints.filter(Boolean).join("\n"),
    });
    if (!skips) throw error;
    options.rejects?.add(error);
    const isHeard = this.skip(error) || options.rejects !== undefined;
    // A reader that skips by default warns as it goes, since the count at the end never comes for
    // an endless log.
    if (!isHeard && definition.options.skipBadRecords.default === true) this.warnOf(error);
  }

  /** Counts a skipped record and emits `badRecord`. It returns whether anybody listens. */
  skip(error: MillraceError): boolean {
    this.skipped++;
    this.first ??= error;
    return this.host.reportBadRecord(error);
  }

  /** Warns of the records that were skipped since the last report. */
  reportCount(): void {
    const { skipped, first } = this;
    if (first === undefined) return;
    this.skipped = 0;
    this.first = undefined;
    const reason = `skipped ${skipped} bad ${skipped === 1 ? "record" : "records"}`;
    const [placeAndCause] = first.message.split("\n");
    const hint = `The first: ${placeAndCause}`;
    this.host.warn(new MillraceWarning("BAD_RECORD", reason, { hint }));
  }

  /** Warns of the first few, and then at each power of ten. */
  private warnOf({ code, reason, file, line, text, hint }: MillraceError): void {
    const { skipped } = this;
    if (skipped > WARNED_ONE_BY_ONE && !/^10+$/.test(String(skipped))) return;
    const told = `${reason}; it is skipped${skipped > 1 ? ` (${skipped} so far)` : ""}`;
    this.host.warn(new MillraceWarning(code, told, { file, line, text, hint }));
  }
}
