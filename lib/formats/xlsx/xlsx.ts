import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import type { Format } from "../core/format.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";
import { XlsxFormatter } from "./formatter.js";
import { XlsxReader } from "./reader.js";

const format: Format = {
  name: "xlsx",
  extensions: [".xlsx"],
  binary: { title: "Excel" },
};

const sheetChoice: OptionType<string | number> = {
  placeholder: "name",
  parse: (word) => word,
  check(value) {
    if (typeof value === "string" && value !== "") return value;
    if (typeof value === "number" && Number.isInteger(value) && value >= 1) return value;
    throw type.mustBe("the name of a sheet, or its number from 1", value);
  },
};

const sheetName: OptionType<string> = {
  ...type.name,
  check(value) {
    const name = type.name.check(value);
    if (name.length <= 31 && /^(?!')[^\\/?*:[\]\p{Cc}\p{Cs}]+(?<!')$/u.test(name)) return name;
    throw type.mustBe(
      "1 to 31 characters, without \\ / ? * : [ ] or an apostrophe at an end",
      value,
    );
  },
};

export const readXlsx = reader({
  name: "readXlsx",
  // An .xls file is taken too, so that it is told what it is.
  format: { ...format, extensions: [".xlsx", ".xlsm", ".xltx", ".xls"] },
  summary:
    "Reads a sheet of an Excel workbook, with dates as ISO text and formulas as their values.",
  options: {
    sheet: {
      type: sheetChoice,
      flag: "--sheet",
      help: "The sheet, by its name or by its number from 1. The default is the first visible one.",
    },
    ...read.headerOptions,
    dedupeNames: read.lineOptions.dedupeNames,
  },
  open: (options, context) => new XlsxReader(options, context),
});

export const writeXlsx = writer({
  name: "writeXlsx",
  format,
  summary: "Writes an Excel workbook of one sheet, with a bold and frozen header.",
  options: {
    sheet: { type: sheetName, flag: "--osheet", default: "Sheet1", help: "The name of the sheet." },
    header: write.header,
  },
  create: (options) => new XlsxFormatter(options),
});
