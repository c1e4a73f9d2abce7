// The fast path for CSV and TSV.
import type { TextChunk } from "../../records/text-chunk.js";
import { CR, LF, QUOTE } from "../../values/characters.js";
import { replaceEach } from "../../values/text.js";
import { Marks } from "./marks.js";
import type { Table } from "./table.js";

export const UNUSUAL = -1;

/** A longer text holds a huge record, for whose marks no room should be made. */
const LONGEST_TEXT = 1 << 17;

/**
 * Cuts lines at a separator of one character. The `special` character makes a line unusual, unless
 * `isRfcQuote` says that it is the quote of RFC 4180 and the line uses it as such.
 */
export class UsualLines {
  private readonly marks: Marks;
  private chunk: TextChunk | undefined = undefined;
  private places: Int32Array = new Int32Array(0);
  /** The index in `places` of the first that has not been passed. */
  private next = 0;

  constructor(
    private readonly separator: number,
    private readonly special: number,
    private readonly isRfcQuote = false,
  ) {
    this.marks = new Marks([separator, special, LF, CR]);
  }

  /** Hands the line at `start` to the table and gives its end, unless it is unusual. */
  scan(chunk: TextChunk, start: number, table: Table): number {
    // A header, and a blank line in a table of one column, have rules of their own.
    if (table.width < 2) return UNUSUAL;
    if (chunk !== this.chunk) {
      if (chunk.text.length > LONGEST_TEXT) return UNUSUAL;
      this.chunk = chunk;
      this.places = this.marks.find(chunk.text);
      this.next = 0;
    }
    const firstField = chunk.size;
    const end = this.addFields(chunk, start);
    if (end === UNUSUAL) chunk.size = firstField;
    else table.addLine(chunk, firstField, start, end);
    return end;
  }

  private addFields(chunk: TextChunk, lineStart: number): number {
    const { text } = chunk;
    const { places, separator, special } = this;
    let index = this.next;
    while (places[index] < lineStart) index++;
    this.next = index;

    for (let start = lineStart; ;) {
      let at = places[index++];
      if (at === text.length) return UNUSUAL;
      let code = text.charCodeAt(at);
      if (code === special) {
        index = this.isRfcQuote && at === start ? this.addQuoted(chunk, index) : UNUSUAL;
        if (index === UNUSUAL) return UNUSUAL;
        at = places[index++];
        code = text.charCodeAt(at);
        if (code !== separator && code !== LF && code !== CR) return UNUSUAL;
      } else if (code === separator || code === LF || code === CR) {
        chunk.addField(start, at);
      } else {
        continue;
      }
      if (code !== separator) {
        this.next = index;
        return at;
      }
      start = at + 1;
    }
  }

  /** Takes the index after that of an opening quote, and gives the one after the closing quote. */
  private addQuoted(chunk: TextChunk, first: number): number {
    const { text } = chunk;
    const { places } = this;
    const start = places[first - 1] + 1;
    let hasQuotes = false;
    for (let index = first; places[index] + 1 < text.length; index++) {
      const at = places[index];
      const code = text.charCodeAt(at);
      if (code === LF || code === CR) break;
      if (code !== QUOTE) continue;
      if (places[index + 1] !== at + 1) break;
      if (text.charCodeAt(at + 1) === QUOTE) {
        hasQuotes = true;
        index++;
        continue;
      }
      if (index === first) chunk.addField(start, at);
      else if (hasQuotes) chunk.addDecodedField(replaceEach(text.slice(start, at), '""', '"'));
      else chunk.addDecodedField(text.slice(start, at));
      return index + 1;
    }
    return UNUSUAL;
  }
}
