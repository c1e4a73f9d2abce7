import type { Format } from "../core/format.js";
import * as type from "../../options/option-types.js";
import { MarkdownScanner } from "./scanner.js";
import * as read from "../core/reading/read-options.js";
import { reader } from "../core/reading/reader.js";
import { alignedMarkdown, MarkdownFormatter } from "./formatter.js";
import * as write from "../core/writing/write-options.js";
import { writer } from "../core/writing/writer.js";

const format: Format = {
  name: "markdown",
  aliases: ["md"],
  letter: "m",
  extensions: [".md", ".markdown"],
};

const alignedOnBothSides = {
  flag: ["--md-aligned", "--markdown-aligned"],
  help: "Reads Markdown tables, and writes them with padded columns.",
};

export const readMarkdown = reader({
  name: "readMarkdown",
  format,
  summary: "Reads Markdown tables. A blank line starts a table with a new header.",
  options: { ...read.lineOptions, ...read.headerOptions },
  shortcuts: [{ ...alignedOnBothSides, apply: () => ({ format: format.name }) }],
  create: (options, context) => new MarkdownScanner(options, context),
});

const chooseAligned = (): { format: string; aligned: true } => ({
  format: format.name,
  aligned: true,
});

export const writeMarkdown = writer({
  name: "writeMarkdown",
  format,
  summary:
    "Writes Markdown tables, a new one whenever the field names change. A bar in a value is escaped, and a line end becomes `<br>`.",
  options: {
    recordSeparator: write.recordSeparator,
    aligned: {
      type: type.toggle,
      help: "Pads the columns, for which it holds the records until the field names change or the input ends.",
    },
    rightAlignNumbers: write.rightAlignNumbers,
  },
  shortcuts: [
    { ...alignedOnBothSides, apply: chooseAligned },
    {
      flag: ["--omd-aligned", "--omarkdown-aligned"],
      help: "Writes Markdown tables with padded columns.",
      apply: chooseAligned,
    },
  ],
  create: (options) =>
    options.aligned ? alignedMarkdown(options) : new MarkdownFormatter(options),
});
