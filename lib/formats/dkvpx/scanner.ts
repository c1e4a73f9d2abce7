import { Row } from "../../records/row.js";
import type { TextChunk } from "../../records/text-chunk.js";
import { countLineEnds, QUOTE } from "../../values/characters.js";
import { SeparatorFinder } from "../core/scanning/separators.js";
import { type LineOptions, LineScanner, NEEDS_MORE } from "../core/scanning/line-scanner.js";
import { NameTracker } from "../core/scanning/field-names.js";
import type { ReadContext } from "../core/reading/reader.js";

export interface DkvpxOptions extends LineOptions {
  readonly separator: string;
  readonly pairSeparator: string;
  readonly dedupeNames: boolean;
}

/** DKVP whose names and values may be quoted. A quote in the middle of either is text. */
export class DkvpxScanner extends LineScanner {
  private readonly separators: SeparatorFinder;
  private readonly pairSeparators: SeparatorFinder;
  private readonly quotes = new SeparatorFinder('"');
  private readonly names: NameTracker;
  /** Where the record ends as far as is known. A line end within quotes moves it. */
  private end = 0;
  private isInQuotes = false;

  constructor(options: DkvpxOptions, context: ReadContext) {
    super(options, context);
    this.separators = new SeparatorFinder(options.separator);
    this.pairSeparators = new SeparatorFinder(options.pairSeparator);
    this.names = new NameTracker(options.dedupeNames);
  }

  override watchForEnd(rest: string): (more: string) => boolean {
    const hasLineEnd = super.watchForEnd(rest);
    return (more) =>
      more.split('"').some((stretch, index) => {
        if (index > 0) this.isInQuotes = !this.isInQuotes;
        return !this.isInQuotes && hasLineEnd(stretch);
      });
  }

  protected scanRecord(chunk: TextChunk, start: number, lineEnd: number, isLast: boolean): number {
    const { text } = chunk;
    const { context } = this;
    const firstField = chunk.size;
    this.end = lineEnd;
    this.isInQuotes = false;
    this.names.startRecord();
    const fault = this.addPairs(chunk, start);
    if (this.end === text.length && !isLast) return NEEDS_MORE;
    if (fault) {
      // Only the first line counts as the bad record, so that a stray quote loses no other record.
      context.reject({ reason: fault, line: context.line, text: text.slice(start, lineEnd) });
      return lineEnd;
    }
    context.emit(new Row(this.names.endRecord(), chunk, firstField), context.line, start, this.end);
    if (this.end !== lineEnd) context.line += countLineEnds(text, start, this.end);
    return this.end;
  }

  /** Gives the reason why the record is bad, if it is. */
  private addPairs(chunk: TextChunk, start: number): string | undefined {
    const { text } = chunk;
    const { separator } = this.separators;
    const pairSeparator = this.pairSeparators.separator;
    for (let at = start, position = 1; at < this.end; position++) {
      let valueStart = at;
      let valueEnd = this.endOfWord(text, at, true);
      if (valueEnd < this.end && text.startsWith(pairSeparator, valueEnd)) {
        this.names.add(wordOf(text, at, valueEnd));
        valueStart = valueEnd + pairSeparator.length;
        valueEnd = this.endOfWord(text, valueStart, false);
      } else if (valueEnd > at) this.names.add(String(position));

      if (this.isInQuotes) return "a quote is never closed";
      if (valueEnd < this.end && !text.startsWith(separator, valueEnd)) {
        return "text follows a closing quote";
      }
      if (valueEnd > at) addWord(chunk, valueStart, valueEnd);
      at = valueEnd + separator.length;
    }
    return undefined;
  }

  /** Where the name or value that starts here ends, with its quotes. */
  private endOfWord(text: string, start: number, mayBeName: boolean): number {
    if (start >= this.end || text.charCodeAt(start) !== QUOTE) {
      const fieldEnd = this.separators.find(text, start, this.end);
      return mayBeName ? this.pairSeparators.find(text, start, fieldEnd) : fieldEnd;
    }
    let close = this.quotes.find(text, start + 1, text.length);
    while (text.charCodeAt(close + 1) === QUOTE) {
      close = this.quotes.find(text, close + 2, text.length);
    }
    this.isInQuotes = close === text.length;
    if (close >= this.end) this.end = this.lineEnds.find(close);
    return Math.min(close + 1, text.length);
  }
}

function isQuoted(text: string, start: number, end: number): boolean {
  return start < end && text.charCodeAt(start) === QUOTE;
}

function wordOf(text: string, start: number, end: number): string {
  if (!isQuoted(text, start, end)) return text.slice(start, end);
  return text.slice(start + 1, end - 1).replaceAll('""', '"');
}

function addWord(chunk: TextChunk, start: number, end: number): void {
  if (isQuoted(chunk.text, start, end)) chunk.addDecodedField(wordOf(chunk.text, start, end));
  else chunk.addField(start, end);
}
