import * as type from "../../options/option-types.js";
import type { Format } from "../core/format.js";
import { fixedWidths } from "./fixed-width.js";
import { PprintScanner } from "./scanner.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import { splitOptions } from "../core/scanning/separators.js";
import { AlignedFormatter, type TableStyle } from "../core/writing/aligned-formatter.js";
import { unchanged } from "../core/writing/colors.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const format: Format = { name: "pprint", letter: "p", extensions: [".pprint"] };

export const readPprint = reader({
  name: "readPprint",
  format,
  summary:
    "Reads tables with aligned columns, with or without borders. A blank line starts a table with a new header, and `-` is an empty value.",
  options: {
    separator: { ...read.fieldSeparator, default: " " },
    separatorRegex: splitOptions.separatorRegex,
    ...read.lineOptions,
    ...read.headerOptions,
    barred: {
      type: type.toggle,
      flag: "--barred-input",
      help: "Takes any table that starts with a bar as barred. One with a border, or with bars at both ends, is known without this.",
    },
    fixed: {
      type: fixedWidths,
      flag: "--fixed",
      presets: { "--fw": "left-align-multi-word" },
      help: "Cuts lines by position, so that values may hold spaces: at widths in characters (`widths:8,12` on the command line), or where the header's names start (`left-align`) or end (`right-align`). With `-multi-word` after either, a name may hold single spaces.",
    },
  },
  create: (options, context) => new PprintScanner(options, context),
});

export const writePprint = writer({
  name: "writePprint",
  format,
  summary:
    "Writes tables with aligned columns. It holds the records until the field names change or the input ends.",
  options: {
    separator: { ...write.fieldSeparator, default: " " },
    recordSeparator: write.recordSeparator,
    header: write.header,
    barred: {
      type: type.toggle,
      flag: ["--barred", "--barred-output"],
      help: "Draws a border around the table, and bars between its columns.",
    },
    barredUnicode: {
      type: type.toggle,
      flag: "--barred-unicode",
      help: "Draws the border and the bars with box-drawing characters.",
    },
    rightAlign: { type: type.toggle, flag: "--right", help: "Aligns all cells to the right." },
    rightAlignNumbers: write.rightAlignNumbers,
  },
  create(options) {
    const { separator, barred, barredUnicode, rightAlign } = options;
    const border = barredUnicode ? UNICODE_BORDER : barred && ASCII_BORDER;
    return new AlignedFormatter(options, {
      ...(border ? barredStyle(border, separator) : spacedStyle(separator)),
      isRight: (isNumber) => rightAlign || isNumber,
    });
  },
});

/** Each rule is given by its left end, its crossing and its right end. */
interface Border {
  readonly bar: string;
  readonly dash: string;
  readonly top: string;
  readonly middle: string;
  readonly bottom: string;
}

const ASCII_BORDER: Border = { bar: "|", dash: "-", top: "+++", middle: "+++", bottom: "+++" };
const UNICODE_BORDER: Border = { bar: "│", dash: "─", top: "┌┬┐", middle: "├┼┤", bottom: "└┴┘" };

function spacedStyle(between: string): Omit<TableStyle, "isRight"> {
  const dashIfEmpty = (text: string): string => text || "-";
  return { left: "", between, right: "", encodeName: dashIfEmpty, encodeValue: dashIfEmpty };
}

function barredStyle(
  { bar, dash, top, middle, bottom }: Border,
  separator: string,
): Omit<TableStyle, "isRight"> {
  return {
    left: bar + separator,
    between: separator + bar + separator,
    right: separator + bar,
    encodeName: unchanged,
    encodeValue: unchanged,
    rules(widths) {
      const stretches = widths.map((width) => dash.repeat(width + 2));
      const rule = ([left, crossing, right]: string): string =>
        left + stretches.join(crossing) + right;
      return { aboveHeader: rule(top), belowHeader: rule(middle), bottom: rule(bottom) };
    },
  };
}
