// Finds where a record that is not JSON ends, so that skipping it loses none of the good records
// after it, and takes none of the objects inside it for a record.
import { MAX_DEPTH } from "../../values/value.js";

export interface RecordContext {
  /** How far into its line the record starts. */
  readonly column: number;
  readonly isInList: boolean;
  /** The format has a record on each line. */
  readonly isByLine: boolean;
  readonly isLast: boolean;
}

const AFTER_STRING = /[ \t]*(?:[,:\]}\n\r]|$)/y;
const RECORD_GAP = /\}?\s*,\s*\{\s*$/;
const LONGEST_RECORD_GAP = 32;

/** The position at which reading goes on, or nothing if more text is needed to tell. */
export function endOfBadRecord(
  text: string,
  start: number,
  context: RecordContext,
): number | undefined {
  return new Recovery(text, start, context).run();
}

class Recovery {
  private readonly open: string[] = [];
  /** The brackets that are open beyond the greatest depth. */
  private excess = 0;
  /** The last character that was not white space. */
  private previous = "";
  private previousAt = 0;
  /** Where the current line starts, until something stands on it. */
  private lineStart: number | undefined;
  private isSpread = false;
  /** The first object that is the next record, if this one turns out to have been cut off. */
  private candidate: number | undefined;

  constructor(
    private readonly text: string,
    private readonly start: number,
    private readonly context: RecordContext,
  ) {}

  run(): number | undefined {
    const { text, open } = this;
    for (let at = this.start; at < text.length; at++) {
      const char = text[at];
      if (char === "\n" || char === "\r") {
        if (open.length === 0) return at;
        this.isSpread ||= this.previousAt === this.start;
        this.lineStart = at + 1;
      } else if (char !== " " && char !== "\t") {
        const end = at > this.start ? this.endBefore(char, at) : undefined;
        if (end !== undefined) return end;
        at = this.take(char, at);
      }
    }
    if (!this.context.isLast) return undefined;
    const endsList = this.context.isInList && this.previous === "]" && this.previousAt > this.start;
    return this.candidate ?? (endsList ? this.previousAt : text.length);
  }

  /** Where the record ends, if this character shows it. */
  private endBefore(char: string, at: number): number | undefined {
    const { open, previous, context, lineStart } = this;
    if (open.length === 0) {
      const endsElement = context.isInList && (char === "," || char === "]");
      return endsElement || (char === "{" && previous === "}") ? at : undefined;
    }
    const isOutdented = lineStart !== undefined && at - lineStart <= context.column;
    if (isOutdented && context.isByLine && !this.isSpread && !'"]}'.includes(char)) return at;
    if (char !== "{") return undefined;

    const isValue = previous === ":" || (open.at(-1) === "[" && "[,".includes(previous));
    if (isOutdented && (!isValue || this.excess > 0)) return this.candidate ?? at;
    const mayBeElement = context.isInList && open.length === 1 && !isValue;
    if (mayBeElement && this.candidate !== undefined) return this.candidate;
    if (isOutdented || mayBeElement) this.candidate ??= at;
    return undefined;
  }

  /** Takes the token that starts here, and gives the position of its last character. */
  private take(char: string, at: number): number {
    const { open } = this;
    const opensString = char === '"' && "{[,:".includes(this.previous);
    this.previous = char;
    this.previousAt = at;
    this.lineStart = undefined;
    if (opensString) return this.skipString(at);
    if (char === "{" || char === "[") {
      if (open.length > MAX_DEPTH) this.excess++;
      else open.push(char);
    } else if (char === "}" || char === "]") {
      const opener = this.excess > 0 ? -1 : open.lastIndexOf(char === "}" ? "{" : "[");
      if (opener >= 0) open.length = opener;
      else if (this.excess > 0) this.excess--;
    }
    return at;
  }

  /** A string ends with its line at the latest, and not at a quote that text follows. */
  private skipString(opening: number): number {
    const { text } = this;
    for (let at = opening + 1; at < text.length; at++) {
      const char = text[at];
      if (char === "\n" || char === "\r") return at - 1;
      if (char === "\\" && (text[at + 1] === '"' || text[at + 1] === "\\")) at++;
      if (char !== '"') continue;
      AFTER_STRING.lastIndex = at + 1;
      if (AFTER_STRING.test(text)) return at;
      // A string that lost its closing quote has run on into the next record.
      const from = Math.max(opening, at - LONGEST_RECORD_GAP);
      const gap = text.slice(from, at).search(RECORD_GAP);
      if (gap >= 0) return from + gap - 1;
    }
    return text.length;
  }
}
