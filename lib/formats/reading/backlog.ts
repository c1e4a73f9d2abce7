import type { Scanner } from "./reader.js";

/** A rest up to this length is simply scanned again with each chunk. */
const SHORT_REST = 4096;

const hasLineEnd = (text: string): boolean => /[\n\r]/.test(text);

/** Feeds text to a scanner, and keeps the unfinished record at its end for the next time. */
export class Backlog {
  /** The size of what is kept. */
  bytes = 0;
  private pieces: string[] = [];
  private bytesAtLastScan = 0;
  private mayComplete: ((more: string) => boolean) | undefined;

  constructor(private readonly scanner: Scanner) {}

  scan(more: string, isLast: boolean): void {
    this.pieces.push(more);
    if (this.mayComplete && !isLast && !this.mayComplete(more)) {
      this.bytes += Buffer.byteLength(more);
      // A look at each doubling costs little, and catches a record that is bad rather than long.
      if (this.bytes < 2 * this.bytesAtLastScan) return;
    }

    // Joining gives a flat string, which is faster to scan than a concatenation.
    const text = this.pieces.join("");
    const rest = text.slice(this.scanner.scan(text, isLast));
    this.pieces = rest === "" ? [] : [rest];
    this.bytes = this.bytesAtLastScan = Buffer.byteLength(rest);
    const isLong = rest.length > SHORT_REST;
    this.mayComplete = isLong ? (this.scanner.watchForEnd?.(rest) ?? hasLineEnd) : undefined;
  }
}
