import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import type { Format } from "../core/format.js";
import { CsvScanner } from "./scanner.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import { csvStyle } from "./style.js";
import { TableFormatter, tableOptions } from "../core/writing/table-formatter.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const format: Format = { name: "csv", letter: "c", extensions: [".csv"] };

const character: OptionType<string> = {
  ...type.separator,
  placeholder: "character",
  check(value) {
    if (typeof value === "string" && /^[^\s\p{Cs}]$/u.test(value) && value.length === 1) {
      return value;
    }
    throw type.mustBe("one visible character", value);
  },
};

export const readCsv = reader({
  name: "readCsv",
  format,
  summary: "Reads comma-separated values, as RFC 4180 has them.",
  options: {
    separator: {
      ...read.fieldSeparator,
      help: "What stands between fields. The default is a comma, unless a file plainly uses semicolons, tabs or pipes, or starts with a line such as `sep=;`.",
    },
    ...read.lineOptions,
    ...read.headerOptions,
    lazyQuotes: {
      type: type.toggle,
      flag: "--lazy-quotes",
      help: "Takes a quote inside a quoted field as text, unless a separator or a line end follows it.",
    },
    trimLeadingSpace: {
      type: type.toggle,
      flag: "--csv-trim-leading-space",
      help: "Drops the spaces at the start of each field, also before its opening quote.",
    },
    quoteChar: {
      type: character,
      flag: "--quote-char",
      help: "The character that fields are quoted with, in place of the double quote.",
    },
    escapeChar: {
      type: character,
      flag: "--escape-char",
      help: "The character, such as a backslash, that makes the next one in a quoted field plain text. By default a quote is doubled.",
    },
  },
  atMostOneOf: [
    ["lazyQuotes", "quoteChar"],
    ["lazyQuotes", "escapeChar"],
  ],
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
  create: (options, context) => new TableFormatter(options, csvStyle(options), context),
});
