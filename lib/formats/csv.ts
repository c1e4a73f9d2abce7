import * as type from "../stream/option-types.js";
import type { Format } from "./format.js";
import { CR, LF, QUOTE } from "../values/characters.js";
import { CsvScanner } from "./reading/csv-scanner.js";
import * as read from "./reading/read-options.js";
import { reader } from "./reading/reader.js";
import { TableFormatter, tableOptions } from "./writing/table-formatter.js";
import * as write from "./writing/write-options.js";
import { writer } from "./writing/writer.js";

const format: Format = { name: "csv", letter: "c", extensions: [".csv"] };

export const readCsv = reader({
  name: "readCsv",
  format,
  summary: "Reads comma-separated values, as RFC 4180 has them.",
  options: {
    separator: { ...read.fieldSeparator, default: "," },
    ...read.lineOptions,
    ...read.headerOptions,
  },
  create: (options, context) => new CsvScanner(options, context),
});

export const writeCsv = writer({
  name: "writeCsv",
  format,
  summary: "Writes comma-separated values, with quotes where a field needs them.",
  options: {
    separator: { ...write.fieldSeparator, default: "," },
    ...tableOptions,
    quoteAll: { type: type.toggle, flag: "--quote-all", help: "Puts every field in quotes." },
  },
  create({ separator, quoteAll, ...options }) {
    return new TableFormatter(options, {
      dialect: quoteAll ? undefined : `csv ${separator}`,
      separator,
      encode: (text) => (quoteAll || needsQuotes(text, separator) ? quoted(text) : text),
    });
  },
});

function needsQuotes(text: string, separator: string): boolean {
  const separatorStart = separator.charCodeAt(0);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE || code === LF || code === CR) return true;
    // A field that ends in the start of a longer separator would be cut there when read back.
    if (code === separatorStart && (text + separator).startsWith(separator, at)) return true;
  }
  return false;
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}
