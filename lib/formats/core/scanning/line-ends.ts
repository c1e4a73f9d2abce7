import { CR, LF } from "../../../values/characters.js";

/** Finds where lines end: at a given separator, or else at any of LF, CRLF and CR. */
export class LineEnds {
  /** The separator, unless it is one of the usual line ends. */
  readonly custom: string | undefined;
  private text = "";
  private from = 0;
  private nextCr = -1;
  private nextLf = -1;
  /** The last text ended in a CR. Its line was not held back, so an LF may be still to come. */
  private awaitsLf = false;

  constructor(separator: string | undefined) {
    this.custom =
      separator === "\n" || separator === "\r\n" || separator === "auto" ? undefined : separator;
  }

  /** Whether lines end in the usual ways, and the next text starts with a line. */
  get isAtStandardLineStart(): boolean {
    return this.custom === undefined && !this.awaitsLf;
  }

  /** Turns to a new text, and gives the position of its first line. */
  begin(text: string): number {
    this.text = text;
    this.nextCr = this.nextLf = -1;
    if (!this.awaitsLf || text === "") return 0;
    this.awaitsLf = false;
    return text.charCodeAt(0) === LF ? 1 : 0;
  }

  /** The position of the next line end, or the length of the text if there is none. */
  find(from: number): number {
    if (this.custom !== undefined) return this.indexOf(this.custom, from);
    // A scanner that has looked ahead for a closing quote may come back.
    if (from < this.from) this.nextCr = this.nextLf = -1;
    this.from = from;
    if (this.nextCr < from) this.nextCr = this.indexOf("\r", from);
    if (this.nextLf < from) this.nextLf = this.indexOf("\n", from);
    return Math.min(this.nextCr, this.nextLf);
  }

  /** The position after the line end that is at `end`. */
  skip(end: number): number {
    const { text } = this;
    if (end === text.length) return end;
    if (this.custom !== undefined) return end + this.custom.length;
    if (text.charCodeAt(end) !== CR) return end + 1;
    this.awaitsLf = end + 1 === text.length;
    return !this.awaitsLf && text.charCodeAt(end + 1) === LF ? end + 2 : end + 1;
  }

  private indexOf(part: string, from: number): number {
    const at = this.text.indexOf(part, from);
    return at < 0 ? this.text.length : at;
  }
}
