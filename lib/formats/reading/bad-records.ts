import { excerpt, MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { Host } from "../../stream/step.js";
import { detachText } from "../../values/text.js";
import type { CommonReadOptions } from "./read-options.js";
import type { Fault } from "./reader.js";

const SKIP_HINT = "To go on past such records, use --skip-bad-records (skipBadRecords).";

export function skipsBadRecords(options: CommonReadOptions): boolean {
  return options.skipBadRecords || options.rejects !== undefined;
}

/** Stops a job at a bad record, or keeps count of those that its inputs skip. */
export class BadRecords {
  private skipped = 0;
  private first: MillraceError | undefined;

  constructor(private readonly host: Host) {}

  reject(fault: Fault, file: string | undefined, options: CommonReadOptions): void {
    const { code = "BAD_RECORD", reason, hint, text, ...details } = fault;
    const skips = skipsBadRecords(options);
    const hints = [text && `The text is ${excerpt(text)}.`, hint, skips ? "" : SKIP_HINT];
    const error = new MillraceError(code, reason, {
      ...details,
      file,
      text: detachText(text),
      hint: hints.filter(Boolean).join("\n"),
    });
    if (!skips) throw error;
    this.skipped++;
    this.first ??= error;
    options.rejects?.add(error);
    this.host.reportBadRecord(error);
  }

  /** Warns of the records that were skipped since the last report. */
  reportCount(): void {
    const { skipped, first } = this;
    if (first === undefined) return;
    this.skipped = 0;
    this.first = undefined;
    const reason = `skipped ${skipped} bad ${skipped === 1 ? "record" : "records"}`;
    const hint = `The first: ${first.message}`;
    this.host.warn(new MillraceWarning("BAD_RECORD", reason, { hint }));
  }
}
