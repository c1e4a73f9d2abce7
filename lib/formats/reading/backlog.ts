import { countLineEnds } from "../../values/characters.js";
import { checkRecordSize } from "./limits.js";
import type { Scanner } from "./reader.js";

/** A rest up to this length is simply scanned again with each chunk. */
const SHORT_REST = 4096;

/** After so many scans of a long rest in vain, the scanner's test for its end is not believed. */
const MAX_FALSE_ALARMS = 8;

const MAX_BYTES_PER_UNIT = 3;

const hasLineEnd = (text: string): boolean => /[\n\r]/.test(text);

/** Feeds text to a scanner, and keeps the unfinished record at its end for the next time. */
export class Backlog {
  private pieces: string[] = [];
  private bytes = 0;
  private bytesAtLastScan = 0;
  private falseAlarms = 0;
  private mayComplete: ((more: string) => boolean) | undefined;

  /** `limit` is the size in bytes past which a record is refused. */
  constructor(
    private readonly scanner: Scanner,
    private readonly limit: number,
  ) {}

  /** The line ends in what is kept. */
  get lineEnds(): number {
    const text = this.pieces.join("");
    return countLineEnds(text, 0, text.length);
  }

  /** Near the limit the text goes in by small parts, so that no record slips past it. */
  scan(text: string, isLast: boolean): void {
    let at = 0;
    do {
      const room = Math.floor((this.limit - this.bytes) / MAX_BYTES_PER_UNIT);
      const end = at + Math.max(room, 1);
      this.take(text.slice(at, end), isLast && end >= text.length);
      checkRecordSize(this.bytes, this.limit);
      at = end;
    } while (at < text.length);
  }

  private take(more: string, isLast: boolean): void {
    this.pieces.push(more);
    if (this.mayComplete && !isLast) {
      this.bytes += Buffer.byteLength(more);
      const mayBeWhole = this.falseAlarms < MAX_FALSE_ALARMS && this.mayComplete(more);
      // A look at each doubling costs little, and catches a record that is bad rather than long.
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
