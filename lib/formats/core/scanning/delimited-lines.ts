// The fast path for CSV and TSV.
import { type Dialect, TextChunk } from "../../../records/text-chunk.js";
import { CR, LF, QUOTE } from "../../../values/characters.js";
import { replaceEach } from "../../../text/text.js";
import type { ReadContext } from "../reading/reader-definition.js";
import { commentByteOf, scanBytes } from "../simd/byte-scan.js";
import type { KernelExports } from "../../../kernel/kernel.js";
import { DelimiterIndex } from "./delimiter-index.js";
import type { Table } from "./table.js";

/** Stands in for a position if the line needs the general path. */
const NOT_SIMPLE = -1;

/** A longer text holds a huge record, and an index of it would take too much memory. */
const LONGEST_TEXT = 1 << 17;

export interface DelimitedSyntax {
  readonly separator: number;
  /** A line with this character is left to the general path, unless it is a proper RFC 4180 quote. */
  readonly special: number;
  readonly isRfcQuote: boolean;
  readonly commentPrefix: string | undefined;
}

/** Reads runs of lines that have as many fields as the header, and nothing odd about them. */
export class DelimitedLineScanner {
  private readonly delimiters: DelimiterIndex;
  private chunk: TextChunk | undefined = undefined;
  /** The index of the first delimiter that has not been passed. */
  private next = 0;
  /** The start and the end of each line of a run. */
  private readonly lines: number[] = [];

  constructor(
    private readonly syntax: DelimitedSyntax,
    private readonly table: Table,
  ) {
    this.delimiters = new DelimiterIndex([syntax.separator, syntax.special, LF, CR]);
  }

  static canRead({ separator, special }: DelimitedSyntax): boolean {
    return Math.max(separator, special) < 0x80 && ![special, LF, CR].includes(separator);
  }

  /** Hands the simple lines from `start` on to the table, and gives the start of the next line. */
  scan(chunk: TextChunk, start: number): number {
    // A header, and a blank line in a table of one column, have rules of their own.
    if (this.table.width < 2 || chunk.text.length > LONGEST_TEXT) return start;
    if (chunk !== this.chunk) {
      this.chunk = chunk;
      this.delimiters.find(chunk.text);
      this.next = 0;
    }
    while (this.delimiters.positions[this.next] < start) this.next++;

    const firstField = chunk.size;
    const count = this.addLines(chunk, start);
    this.table.addFullLines(chunk, firstField, this.lines, count);
    return this.lines[2 * count];
  }

  /**
   * See `Scanner.scanBytes`. If `special` is the double quote, the kernel reads quoted fields by
   * RFC 4180.
   */
  scanBytes(bytes: Buffer, dialect: Dialect, context: ReadContext): number {
    const { separator, special, commentPrefix } = this.syntax;
    const { width, shape, hasRows } = this.table;
    // The kernel puts zeros after the input, so it cannot tell them from separators.
    if (width < 2 || !hasRows || separator === 0) return 0;
    const scan = (kernel: KernelExports, length: number): void => {
      kernel.scanDelimited(length, width, separator, special, commentByteOf(commentPrefix));
    };
    const createChunk = (text: Buffer): TextChunk =>
      new TextChunk(text, context.inference, dialect);
    return scanBytes(bytes, { scan, createChunk, shape }, context);
  }

  /** Adds the fields of lines up to the first that is not simple, and gives their number. */
  private addLines(chunk: TextChunk, first: number): number {
    const { text } = chunk;
    const { lines } = this;
    const { bytes } = this.delimiters;
    const { commentPrefix } = this.syntax;
    for (let count = 0, start = first; ; count++) {
      lines[2 * count] = start;
      if (commentPrefix !== undefined && text.startsWith(commentPrefix, start)) return count;
      const firstField = chunk.size;
      const end = this.addFields(chunk, start);
      // A CR at the very end may have its LF in the next chunk.
      const isWhole = end !== NOT_SIMPLE && (bytes[end] === LF || end + 1 < text.length);
      if (!isWhole || chunk.size - firstField !== this.table.width) {
        chunk.size = firstField;
        return count;
      }
      lines[2 * count + 1] = end;
      start = bytes[end] === CR && text.charCodeAt(end + 1) === LF ? end + 2 : end + 1;
    }
  }

  /** Adds the fields of one line, and gives its end. */
  private addFields(chunk: TextChunk, lineStart: number): number {
    const { positions, bytes } = this.delimiters;
    const { separator } = this.syntax;
    // The LF of a CRLF is a delimiter too.
    let index = positions[this.next] < lineStart ? this.next + 1 : this.next;
    for (let start = lineStart; ;) {
      let at = positions[index++];
      if (at === start && bytes[at] === QUOTE && this.syntax.isRfcQuote) {
        index = this.addQuoted(chunk, index);
        if (index === NOT_SIMPLE) return NOT_SIMPLE;
        at = positions[index++];
      } else {
        chunk.addField(start, at);
      }
      if (bytes[at] !== separator) {
        if (bytes[at] !== LF && bytes[at] !== CR) return NOT_SIMPLE;
        this.next = index;
        return at;
      }
      start = at + 1;
    }
  }

  /** Takes the index after that of an opening quote, and gives the one after the closing quote. */
  private addQuoted(chunk: TextChunk, first: number): number {
    const { positions, bytes } = this.delimiters;
    const start = positions[first - 1] + 1;
    let hasQuotes = false;
    for (let index = first; ; index++) {
      const at = positions[index];
      if (bytes[at] === this.syntax.separator) continue;
      if (bytes[at] !== QUOTE || positions[index + 1] !== at + 1) return NOT_SIMPLE;
      if (bytes[at + 1] === QUOTE) {
        hasQuotes = true;
        index++;
        continue;
      }
      if (index === first) {
        chunk.addIsolatedField(start, at);
      } else {
        const text = chunk.text.slice(start, at);
        chunk.addDecodedField(hasQuotes ? replaceEach(text, '""', '"') : text);
      }
      return index + 1;
    }
  }
}
