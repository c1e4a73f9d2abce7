import { Row } from "../../records/row.js";
import type { TextChunk } from "../../records/text-chunk.js";
import type { Regex } from "../../values/regex.js";
import { doubtPairs } from "./format-signs.js";
import { type LineOptions, LineScanner } from "./line-scanner.js";
import { hasTextAt, NameTracker } from "./name-tracker.js";
import type { Doubt, ReadContext } from "./reader.js";
import { type Separators, separatorsOf, type SplitOptions } from "./separators.js";

export interface DkvpOptions extends LineOptions, SplitOptions {
  readonly separator: string;
  readonly pairSeparator: string;
  readonly pairSeparatorRegex: Regex | undefined;
  readonly dedupeNames: boolean;
  readonly countUnnamed: boolean;
  readonly warnOfOtherFormats: boolean;
}

export class DkvpScanner extends LineScanner {
  private readonly separators: Separators;
  private readonly pairSeparators: Separators;
  private readonly names: NameTracker;
  /** The code of a pair separator of one character, which can be confirmed in place; or -1. */
  private readonly pairCode: number;
  private unnamed = 0;

  constructor(
    private readonly options: DkvpOptions,
    context: ReadContext,
  ) {
    super(options, context);
    const { separator, separatorRegex, pairSeparator, pairSeparatorRegex } = options;
    this.separators = separatorsOf(separator, separatorRegex);
    this.pairSeparators = separatorsOf(pairSeparator, pairSeparatorRegex);
    this.names = new NameTracker(options.dedupeNames);
    const isSimple = pairSeparator.length === 1 && !pairSeparatorRegex && !/\d/.test(pairSeparator);
    this.pairCode = isSimple ? pairSeparator.charCodeAt(0) : -1;
    if (!separatorRegex && !pairSeparatorRegex) {
      this.dialect = JSON.stringify(["dkvp", separator, pairSeparator]);
    }
  }

  doubt(firstLines: readonly string[]): Doubt | undefined {
    const { warnOfOtherFormats, pairSeparator, pairSeparatorRegex } = this.options;
    if (!warnOfOtherFormats || pairSeparatorRegex) return undefined;
    return doubtPairs(firstLines, pairSeparator);
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { separators, names, context } = this;
    const firstField = chunk.size;
    let isAfterGap = false;
    let position = 0;
    this.unnamed = 0;
    names.startRecord();
    for (let at = start; at < end; at = separators.after) {
      const fieldEnd = separators.find(chunk.text, at, end);
      if (fieldEnd > at || !this.options.repeatSeparator) position++;
      if (fieldEnd > at) this.addPair(chunk, at, fieldEnd, position, isAfterGap);
      isAfterGap = fieldEnd === at;
    }
    context.emit(new Row(names.endRecord(), chunk, firstField), context.line, start, end);
    return end;
  }

  private addPair(
    chunk: TextChunk,
    start: number,
    end: number,
    position: number,
    isAfterGap: boolean,
  ): void {
    const valueStart = this.scanName(chunk.text, start, end);
    if (valueStart < 0) {
      this.names.add(String(this.options.countUnnamed ? ++this.unnamed : position));
      chunk.addDecodedField(chunk.text.slice(start, end));
    } else if (isAfterGap) {
      // A writer that copied it along with the field before would copy the gap.
      chunk.addDecodedField(chunk.text.slice(valueStart, end));
    } else {
      chunk.addField(valueStart, end);
    }
  }

  /** Takes the name of a pair and gives the position of its value, or -1 if it has no name. */
  private scanName(text: string, start: number, end: number): number {
    const { names, pairSeparators } = this;
    const { expected } = names;
    if (expected !== undefined) {
      const mark = start + expected.length;
      if (
        mark < end &&
        text.charCodeAt(mark) === this.pairCode &&
        hasTextAt(text, expected, start)
      ) {
        names.addExpected();
        return mark + 1;
      }
    }
    const nameEnd = pairSeparators.find(text, start, end);
    if (nameEnd === end) return -1;
    names.add(text.slice(start, nameEnd));
    return pairSeparators.after;
  }
}
