import { Row } from "../../records/row.js";
import type { TextChunk } from "../../records/text-chunk.js";
import { Finder } from "./finder.js";
import { type LineOptions, LineScanner } from "./line-scanner.js";
import { hasTextAt, NameTracker } from "./name-tracker.js";
import type { ReadContext } from "./reader.js";

export interface DkvpOptions extends LineOptions {
  readonly separator: string;
  readonly pairSeparator: string;
  readonly dedupeNames: boolean;
}

export class DkvpScanner extends LineScanner {
  private readonly separators: Finder;
  private readonly pairSeparators: Finder;
  private readonly names: NameTracker;

  constructor(options: DkvpOptions, context: ReadContext) {
    super(options, context);
    this.separators = new Finder(options.separator);
    this.pairSeparators = new Finder(options.pairSeparator);
    this.names = new NameTracker(options.dedupeNames);
    this.dialect = JSON.stringify(["dkvp", options.separator, options.pairSeparator]);
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const firstField = chunk.size;
    let isAfterGap = false;
    this.names.startRecord();
    for (let at = start, position = 1; at < end; position++) {
      const fieldEnd = this.separators.find(chunk.text, at, end);
      if (fieldEnd > at) this.addPair(chunk, at, fieldEnd, position, isAfterGap);
      isAfterGap = fieldEnd === at;
      at = fieldEnd + this.separators.separator.length;
    }
    this.context.emit(new Row(this.names.endRecord(), chunk, firstField), this.context.line);
    return end;
  }

  private addPair(
    chunk: TextChunk,
    start: number,
    end: number,
    position: number,
    isAfterGap: boolean,
  ): void {
    const { text } = chunk;
    const { names } = this;
    const nameEnd = this.pairSeparators.find(text, start, end);
    if (nameEnd === end) {
      names.add(String(position));
      chunk.addDecodedField(text.slice(start, end));
      return;
    }
    const { expected } = names;
    if (expected?.length === nameEnd - start && hasTextAt(text, expected, start)) {
      names.addExpected();
    } else names.add(text.slice(start, nameEnd));

    const valueStart = nameEnd + this.pairSeparators.separator.length;
    if (isAfterGap) chunk.addDecodedField(text.slice(valueStart, end));
    else chunk.addField(valueStart, end);
  }
}
