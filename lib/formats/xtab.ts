import { ReusedText } from "../records/reused-text.js";
import type { Row } from "../records/row.js";
import { perShape } from "../records/shape.js";
import { TextChunk } from "../records/text-chunk.js";
import * as type from "../options/option-types.js";
import type { Regex } from "../text/regex/regex.js";
import { characterCount } from "../text/text.js";
import type { Format } from "./core/format.js";
import { hasTextAt } from "./core/scanning/field-names.js";
import { type ParagraphOptions, ParagraphScanner } from "./core/scanning/paragraph-scanner.js";
import * as read from "./core/reading/read-options.js";
import { type ReadContext, reader } from "./core/reading/reader.js";
import { pairSeparatorRegex, type Separators, separatorsOf } from "./core/scanning/separators.js";
import { painterOf } from "./core/writing/colors.js";
import { displayWidth } from "./core/writing/display-width.js";
import * as write from "./core/writing/write-options.js";
import { writer } from "./core/writing/writer.js";

const format: Format = { name: "xtab", letter: "x", extensions: [".xtab"] };

export const readXtab = reader({
  name: "readXtab",
  format,
  summary: "Reads records that have a name and a value on each line, and blank lines between them.",
  options: {
    separator: {
      ...read.fieldSeparator,
      help: "What ends a field. The default is any of LF, CRLF and CR.",
    },
    pairSeparator: {
      type: type.separator,
      flag: ["--ips", "--ps"],
      default: " ",
      help: "What stands between a name and its value, once or repeated.",
    },
    pairSeparatorRegex,
    dedupeNames: read.lineOptions.dedupeNames,
  },
  create: (options, context) =>
    new XtabScanner({ ...options, recordSeparator: options.separator }, context),
});

export const writeXtab = writer({
  name: "writeXtab",
  format,
  summary: "Writes each field on a line of its own, with a blank line between records.",
  options: {
    separator: { ...write.recordSeparator, flag: ["--ofs", "--fs"], help: "What ends a field." },
    pairSeparator: {
      type: type.separator,
      flag: ["--ops", "--ps"],
      default: " ",
      help: "What stands between a name and its value. A single character is repeated to align the values.",
    },
    rightAlign: {
      type: type.toggle,
      flag: "--xvright",
      help: "Aligns the values of each record to the right.",
    },
  },
  create({ separator, pairSeparator, rightAlign, colors }) {
    const painter = painterOf(colors);
    const aligns = characterCount(pairSeparator) === 1;
    const labelsOf = perShape(({ names }) => {
      const widest = widestOf(names);
      const repeats = (name: string): number => (aligns ? widest - displayWidth(name) + 1 : 1);
      return names.map(
        (name) => new ReusedText(painter.key(name) + pairSeparator.repeat(repeats(name))),
      );
    });
    let gap = "";
    return {
      carry: () => gap,
      resume(carry: string) {
        gap = carry;
      },
      row(row, buffer) {
        const labels = labelsOf(row.shape);
        const widest = rightAlign ? widestOf(textsOf(row)) : 0;
        const { source } = row;
        const canCopy = !rightAlign && !colors && TextChunk.isPlain(source);
        buffer.add(gap);
        for (let position = 0; position < labels.length; position++) {
          const field = row.sourceFieldAt(position);
          buffer.copy(labels[position]);
          if (canCopy && field >= 0) {
            buffer.addField(source, field);
          } else {
            const value = row.textAt(position);
            if (rightAlign) buffer.add(" ".repeat(widest - displayWidth(value)));
            buffer.add(painter.value(value));
          }
          buffer.add(separator);
        }
        gap = separator;
        return "";
      },
    };
  },
});

function textsOf(row: Row): string[] {
  return row.shape.names.map((_, position) => row.textAt(position));
}

function widestOf(texts: readonly string[]): number {
  return texts.reduce((widest, text) => Math.max(widest, displayWidth(text)), 0);
}

interface XtabOptions extends ParagraphOptions {
  readonly pairSeparator: string;
  readonly pairSeparatorRegex: Regex | undefined;
}

class XtabScanner extends ParagraphScanner {
  private readonly separators: Separators;
  /** A regex must match repeated separators itself. */
  private readonly repeated: string | undefined;

  constructor(options: XtabOptions, context: ReadContext) {
    super(options, context);
    this.separators = separatorsOf(options.pairSeparator, options.pairSeparatorRegex);
    this.repeated = options.pairSeparatorRegex ? undefined : options.pairSeparator;
  }

  protected scanLine(text: string, start: number, end: number): void {
    const { repeated } = this;
    const nameEnd = this.separators.find(text, start, end);
    let at = this.separators.after;
    while (repeated && at + repeated.length <= end && hasTextAt(text, repeated, at)) {
      at += repeated.length;
    }
    this.addField(text.slice(start, nameEnd), text.slice(at, end));
  }
}
