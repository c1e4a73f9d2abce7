// CSV-lite and its relatives, which differ only in their separators.
import type { TextChunk } from "../records/text-chunk.js";
import type { Checked, OptionTable } from "../options/options.js";
import type { Format } from "./core/format.js";
import { type LineOptions, LineScanner } from "./core/scanning/line-scanner.js";
import * as read from "./core/reading/read-options.js";
import { type ReadContext, reader } from "./core/reading/reader.js";
import { FieldSplitter, type SplitOptions, splitOptions } from "./core/scanning/separators.js";
import { Table, type TableOptions } from "./core/scanning/table.js";
import { plainStyle } from "./core/writing/line-style.js";
import { TableFormatter } from "./core/writing/table-formatter.js";
import * as write from "./core/writing/write-options.js";
import { type WriteContext, writer } from "./core/writing/writer.js";

const csvlite: Format = { name: "csvlite", extensions: [".csvlite"] };
const tsvlite: Format = { name: "tsvlite", extensions: [".tsvlite"] };
const asv: Format = { name: "asv", aliases: ["asvlite"], extensions: [".asv"] };
const usv: Format = { name: "usv", aliases: ["usvlite"], extensions: [".usv"] };

const readOptions = {
  separator: { ...read.fieldSeparator, default: "," },
  ...splitOptions,
  ...read.lineOptions,
  ...read.headerOptions,
} satisfies OptionTable;

const writeOptions = {
  separator: { ...write.fieldSeparator, default: "," },
  recordSeparator: write.recordSeparator,
  header: write.header,
} satisfies OptionTable;

export const readCsvlite = reader({
  name: "readCsvlite",
  format: csvlite,
  summary:
    "Reads comma-separated values in which quotes are plain text. A blank line starts a table with a new header.",
  options: readOptions,
  create: createScanner,
});

export const writeCsvlite = writer({
  name: "writeCsvlite",
  format: csvlite,
  summary:
    "Writes comma-separated values without quotes, with a blank line and a new header whenever the field names change.",
  options: writeOptions,
  create: createFormatter,
});

export const readTsvlite = reader({
  name: "readTsvlite",
  format: tsvlite,
  summary: "Reads CSV-lite with tabs between the fields. Backslashes are plain text.",
  options: separatedBy(readOptions, "\t"),
  create: createScanner,
});

export const writeTsvlite = writer({
  name: "writeTsvlite",
  format: tsvlite,
  summary: "Writes CSV-lite with tabs between the fields. Nothing is escaped.",
  options: separatedBy(writeOptions, "\t"),
  create: createFormatter,
});

export const readAsv = reader({
  name: "readAsv",
  format: asv,
  summary: "Reads CSV-lite with the ASCII control characters 0x1F and 0x1E as separators.",
  options: separatedBy(readOptions, "\x1f", "\x1e"),
  create: createScanner,
});

export const writeAsv = writer({
  name: "writeAsv",
  format: asv,
  summary: "Writes CSV-lite with the ASCII control characters 0x1F and 0x1E as separators.",
  options: separatedBy(writeOptions, "\x1f", "\x1e"),
  create: createFormatter,
});

export const readUsv = reader({
  name: "readUsv",
  format: usv,
  summary: "Reads CSV-lite with the Unicode symbols U+241F and U+241E as separators.",
  options: separatedBy(readOptions, "\u241f", "\u241e"),
  create: createScanner,
});

export const writeUsv = writer({
  name: "writeUsv",
  format: usv,
  summary: "Writes CSV-lite with the Unicode symbols U+241F and U+241E as separators.",
  options: separatedBy(writeOptions, "\u241f", "\u241e"),
  create: createFormatter,
});

/** The same options with other default separators. */
function separatedBy<T extends OptionTable>(options: T, field: string, record?: string): T {
  const { separator, recordSeparator } = options;
  return {
    ...options,
    separator: { ...separator, default: field },
    recordSeparator: record
      ? { ...recordSeparator, default: record, help: "What ends a record." }
      : recordSeparator,
  };
}

function createFormatter(
  options: Checked<typeof writeOptions> & write.CommonWriteOptions,
  context: WriteContext,
): TableFormatter {
  return new TableFormatter(
    { ...options, newHeaders: true },
    plainStyle(options.separator),
    context,
  );
}

type LiteOptions = LineOptions & TableOptions & SplitOptions;

function createScanner(options: LiteOptions, context: ReadContext): LiteScanner {
  return new LiteScanner(options, context);
}

class LiteScanner extends LineScanner {
  private readonly splitter: FieldSplitter;
  private readonly table: Table;

  constructor(options: LiteOptions, context: ReadContext) {
    super(options, context);
    this.splitter = new FieldSplitter(options);
    this.table = new Table(options, context, true);
    this.dialect = this.splitter.dialect;
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    if (start === end) {
      this.table.restart();
      return end;
    }
    const firstField = chunk.size;
    this.splitter.addFields(chunk, start, end);
    this.table.addLine(chunk, firstField, start, end);
    return end;
  }
}
