import type * as CsvParse from "csv-parse";
import { require } from "../../packages.js";
import { bytesToText, textToBytes } from "../../text/utf8.js";
import type { Quotes } from "./quotes.js";

/** More bytes than csv-parse looks ahead by, apart from the separator. */
const LOOKAHEAD = 16;

/**
 * Decodes records with other quote or escape characters than those of RFC 4180. It is given only
 * whole and sound ones, so that errors, lines and limits are the same for all CSV.
 *
 * csv-parse is not given the whole input, because it holds back the last record of each chunk, and
 * cannot go on at the next line after a quote that is never closed. Its `parse` for a whole text
 * needs no padding, but takes twice as long, since it sets up a parser for each record.
 */
export class CsvDialect {
  private readonly parser: CsvParse.Parser;
  /** Blank lines, which push out the record that csv-parse would hold back. */
  private readonly padding: string;

  constructor(quotes: Quotes, separator: string, trims: boolean, recordSeparator = "\n") {
    const { Parser } = require("csv-parse") as typeof CsvParse;
    this.parser = new Parser({
      delimiter: separator,
      record_delimiter: recordSeparator,
      quote: quotes.mark,
      escape: quotes.escape,
      ltrim: trims,
      // As Buffers, bytes that are not UTF-8 come through.
      encoding: null,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
    });
    this.padding = recordSeparator.repeat(LOOKAHEAD + Buffer.byteLength(separator));
  }

  fieldsOf(record: string): string[] {
    this.parser.write(textToBytes(record + this.padding));
    return (this.parser.read() as Buffer[]).map(bytesToText);
  }
}
