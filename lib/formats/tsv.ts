import type { TextChunk } from "../records/text-chunk.js";
import type { Format } from "./format.js";
import { Finder } from "./reading/finder.js";
import { type LineOptions, LineScanner } from "./reading/line-scanner.js";
import * as read from "./reading/read-options.js";
import { type ReadContext, reader } from "./reading/reader.js";
import { Table, type TableOptions } from "./reading/table.js";
import { TableFormatter, tableOptions } from "./writing/table-formatter.js";
import * as write from "./writing/write-options.js";
import { writer } from "./writing/writer.js";

const format: Format = { name: "tsv", letter: "t", extensions: [".tsv", ".tab"] };

const DECODED: Record<string, string> = { "\\t": "\t", "\\n": "\n", "\\r": "\r", "\\\\": "\\" };
const ENCODED: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\\": "\\\\" };

export const readTsv = reader({
  name: "readTsv",
  format,
  summary:
    "Reads tab-separated values, in which tabs, line ends and backslashes are escaped with a backslash.",
  options: {
    separator: { ...read.fieldSeparator, default: "\t" },
    ...read.lineOptions,
    ...read.headerOptions,
  },
  create: (options, context) => new TsvScanner(options, context),
});

export const writeTsv = writer({
  name: "writeTsv",
  format,
  summary:
    "Writes tab-separated values, escaping tabs, line ends and backslashes with a backslash.",
  options: { separator: { ...write.fieldSeparator, default: "\t" }, ...tableOptions },
  create({ separator, ...options }) {
    const encode = (text: string): string => text.replace(/[\t\n\r\\]/g, (raw) => ENCODED[raw]);
    return new TableFormatter(options, { dialect: `tsv ${separator}`, separator, encode });
  },
});

class TsvScanner extends LineScanner {
  private readonly separators: Finder;
  private readonly backslashes = new Finder("\\");
  private readonly table: Table;

  constructor(options: LineOptions & TableOptions & { separator: string }, context: ReadContext) {
    super(options, context);
    this.separators = new Finder(options.separator);
    this.table = new Table(options, context, true);
    if (options.separator === "\t" && this.lineEnds.custom === undefined) this.dialect = "tsv \t";
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { text } = chunk;
    const firstField = chunk.size;
    for (let at = start; at <= end;) {
      const fieldEnd = this.separators.find(text, at, end);
      if (this.backslashes.find(text, at, fieldEnd) === fieldEnd) chunk.addField(at, fieldEnd);
      else {
        chunk.addDecodedField(
          text.slice(at, fieldEnd).replace(/\\[tnr\\]/g, (escape) => DECODED[escape]),
        );
      }
      at = fieldEnd + this.separators.separator.length;
    }
    this.table.addLine(chunk, firstField, start, end);
    return end;
  }
}
