import { countLineEnds } from "../../../values/characters.js";
import { MAX_BYTES_PER_UNIT } from "../../../text/utf8.js";
import { recordTooLong } from "./limits.js";
import { LineEnds } from "../scanning/line-ends.js";
import type { ReadContext, Scanner } from "./reader-definition.js";

/** The "rest" is the unfinished record at the end of the text. Up to this length it is scanned again with each chunk. */
const SHORT_REST = 4096;

/** After so many scans that did not finish a long rest, `Scanner.watchForEnd` is ignored. */
const MAX_FALSE_ALARMS = 8;

/** How much is quoted of a line that is too long. */
const QUOTED_LENGTH = 1000;

const hasLineEnd = (text: string): boolean => /[\n\r]/.test(text);

/** Feeds text to a scanner, and keeps the unfinished record at its end for the next time. */
export class ScanBuffer {
  private pieces: string[] = [];
  private bytes = 0;
  private bytesAtLastScan = 0;
  private falseAlarms = 0;
  private skipper: LineSkipper | undefined;
  private mayComplete: ((more: string) => boolean) | undefined;

  /** `limit` is the size in bytes past which a record is refused. */
  constructor(
    private readonly scanner: Scanner,
    private readonly limit: number,
    private readonly context: ReadContext,
  ) {}

  get isEmpty(): boolean {
    return this.pieces.every((piece) => piece === "") && !this.skipper?.isSkipping;
  }

  /** The line ends in what is kept. */
  get lineEnds(): number {
    const text = this.pieces.join("");
    return countLineEnds(text, 0, text.length);
  }

  /**
   * Offers the rest, with bytes of valid UTF-8 after it, to the scanner's fast path. Gives how many
   * of those bytes were taken.
   */
  scanBytes(bytes: Buffer): number {
    const isSkipping = this.skipper !== undefined && !this.skipper.isDone;
    if (isSkipping || this.mayComplete || this.bytes + bytes.length > this.limit) return 0;
    const rest = this.pieces.join("");
    if (!rest.isWellFormed()) return 0;
    const joined = rest === "" ? bytes : Buffer.concat([Buffer.from(rest), bytes]);
    const restLength = joined.length - bytes.length;
    const taken = this.scanner.scanBytes?.(joined) ?? 0;
    if (taken === 0) return 0;
    this.pieces = taken < restLength ? [joined.toString("utf8", taken, restLength)] : [];
    this.bytes = this.bytesAtLastScan = Math.max(restLength - taken, 0);
    this.falseAlarms = 0;
    return Math.max(taken - restLength, 0);
  }

  /** Near the limit the text is scanned in small parts, so that a record just over it is noticed. */
  scan(text: string, isLast: boolean): void {
    let at = 0;
    do {
      const room = Math.floor((this.limit - this.bytes) / MAX_BYTES_PER_UNIT);
      const end = at + Math.max(room, 1);
      const part = text.slice(at, end);
      this.take(this.skipper?.skip(part) ?? part, isLast && end >= text.length);
      if (this.bytes > this.limit) this.refuseRecord();
      at = end;
    } while (at < text.length);
  }

  /** A single line can be skipped like a bad record. Where any other record ends is not known. */
  private refuseRecord(): void {
    const { context } = this;
    const error = recordTooLong(this.limit);
    const rest = this.pieces.join("");
    if (!context.skipsBadRecords || !this.scanner.canSkipLine?.() || hasLineEnd(rest)) throw error;
    const { code, reason, hint } = error;
    context.reject({ code, reason, hint, line: context.line, text: rest.slice(0, QUOTED_LENGTH) });
    this.skipper = new LineSkipper(1, context);
    this.pieces = [];
    this.bytes = this.falseAlarms = 0;
    this.mayComplete = undefined;
  }

  private take(more: string, isLast: boolean): void {
    this.pieces.push(more);
    if (this.mayComplete && !isLast) {
      this.bytes += Buffer.byteLength(more);
      const mayBeWhole = this.falseAlarms < MAX_FALSE_ALARMS && this.mayComplete(more);
      // Scanning whenever the rest has doubled stays linear, and reports a bad record early.
      const isDue = this.bytes >= 2 * this.bytesAtLastScan || this.bytes > this.limit;
      if (!mayBeWhole && !isDue) return;
      if (mayBeWhole) this.falseAlarms++;
    }

    // Joining gives a flat string, which is faster to scan than a concatenation.
    const text = this.pieces.join("");
    const rest = text.slice(this.scanner.scan(text, isLast));
    if (rest.length < text.length) this.falseAlarms = 0;
    this.pieces = rest === "" ? [] : [rest];
    this.bytes = this.bytesAtLastScan = Buffer.byteLength(rest);
    const isLong = rest.length > SHORT_REST;
    this.mayComplete = isLong ? (this.scanner.watchForEnd?.(rest) ?? hasLineEnd) : undefined;
  }
}

/** Passes over some lines without holding them, however they are cut into texts. */
export class LineSkipper {
  isDone = false;
  private readonly lineEnds = new LineEnds(undefined);

  constructor(
    private count: number,
    private readonly context: ReadContext,
  ) {}

  get isSkipping(): boolean {
    return this.count > 0;
  }

  /** Gives what is left of a text. */
  skip(text: string): string {
    if (this.isDone) return text;
    let at = this.lineEnds.begin(text);
    for (; this.count > 0; this.count--) {
      const end = this.lineEnds.find(at);
      if (end === text.length) return "";
      at = this.lineEnds.skip(end);
      this.context.line++;
    }
    // The LF of the last CRLF may be still to come.
    this.isDone = at < text.length;
    return text.slice(at);
  }
}
