import { dialectOf } from "../../records/text-chunk.js";
import * as type from "../../options/option-types.js";
import type { Format } from "../core/format.js";
import { DkvpScanner } from "./scanner.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import { pairSeparator, pairSeparatorRegex, splitOptions } from "../core/scanning/separators.js";
import { unchanged } from "../core/writing/colors.js";
import { pairsFormatter } from "../core/writing/pairs-formatter.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const format: Format = { name: "dkvp", letter: "d", extensions: [".dkvp"] };

export const readDkvp = reader({
  name: "readDkvp",
  format,
  summary:
    "Reads lines of name-value pairs such as `a=1,b=2`. A value without a name is named by its position.",
  options: {
    separator: { ...read.fieldSeparator, default: "," },
    pairSeparator: { ...pairSeparator, flag: ["--ips", "--ps"] },
    ...splitOptions,
    pairSeparatorRegex,
    ...read.lineOptions,
    countUnnamed: {
      type: type.toggle,
      flag: "--incr-key",
      help: "Names the values that have no name 1, 2, 3 and so on, instead of by their position.",
    },
    warnOfOtherFormats: {
      type: type.toggle,
      internal: true,
      help: "Warns if the input is plainly CSV, TSV or JSON. The command line turns it on when no format was given.",
    },
  },
  create: (options, context) => new DkvpScanner(options, context),
});

export const writeDkvp = writer({
  name: "writeDkvp",
  format,
  summary: "Writes lines of name-value pairs such as `a=1,b=2`. Nothing is quoted.",
  options: {
    separator: { ...write.fieldSeparator, default: "," },
    pairSeparator: { ...pairSeparator, flag: ["--ops", "--ps"] },
    recordSeparator: write.recordSeparator,
  },
  create(options) {
    const { separator, pairSeparator } = options;
    const dialects = [dialectOf("dkvp", separator, pairSeparator)];
    return pairsFormatter(options, { dialects, separator, encode: unchanged, special: "" });
  },
});
