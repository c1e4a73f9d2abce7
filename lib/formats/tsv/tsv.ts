import { dialectOf } from "../../records/text-chunk.js";
import type { Format } from "../core/format.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import { splitOptions } from "../core/scanning/separators.js";
import type { LineStyle } from "../core/writing/line-style.js";
import { ESCAPED_CHARACTERS, escapeText } from "./escapes.js";
import { TsvScanner } from "./scanner.js";
import { TableFormatter, tableOptions } from "../core/writing/table-formatter.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const format: Format = { name: "tsv", letter: "t", extensions: [".tsv", ".tab"] };

export const readTsv = reader({
  name: "readTsv",
  format,
  summary:
    "Reads tab-separated values, in which tabs, line ends and backslashes are escaped with a backslash.",
  options: {
    separator: { ...read.fieldSeparator, default: "\t" },
    ...splitOptions,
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
  create: ({ separator, ...options }, context) =>
    new TableFormatter(options, tsvStyle(separator), context),
});

function tsvStyle(separator: string): LineStyle {
  return {
    dialects: [dialectOf("tsv", separator)],
    separator,
    encode: escapeText,
    encodeEscaped: (text) => text,
    special: ESCAPED_CHARACTERS,
  };
}
