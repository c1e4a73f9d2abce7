import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { isNumeric } from "../../values/numbers.js";
import { AlignedFormatter, type AlignedOptions } from "../core/writing/aligned-formatter.js";
import { painterOf } from "../core/writing/colors.js";
import { paintedStyle } from "../core/writing/line-style.js";
import { LineWriter } from "../core/writing/line-writer.js";
import type { OutputBuffer } from "../core/writing/output-buffer.js";
import type { FormatFormatter } from "../core/writing/writer.js";

type MarkdownOptions = Omit<AlignedOptions, "header">;

const LEFT_RULE = "---";
const RIGHT_RULE = "---:";

/** Writes each row as it comes, so the first of a table decides which columns are numbers. */
export class MarkdownFormatter implements FormatFormatter {
  private heading: Shape | undefined = undefined;
  private readonly lines: LineWriter;

  constructor(private readonly options: MarkdownOptions) {
    const style = { dialects: [], separator: " | ", encode: escapeCell, special: "|\r\n" };
    this.lines = new LineWriter(paintedStyle(style, options.colors));
  }

  row(row: Row, buffer: OutputBuffer): string {
    if (row.size === 0) return "";
    if (!this.heading?.hasSameNames(row.shape)) buffer.add(this.startTable(row));
    buffer.add("| ");
    this.lines.add(buffer, row);
    return ` |${this.options.recordSeparator}`;
  }

  headerAlone(shape: Shape): string {
    return this.header(
      shape,
      shape.names.map(() => LEFT_RULE),
    );
  }

  private startTable(row: Row): string {
    const { rightAlignNumbers, recordSeparator } = this.options;
    const gap = this.heading ? recordSeparator : "";
    this.heading = row.shape;
    const rules = row
      .values()
      .map((value) => (rightAlignNumbers && isNumeric(value) ? RIGHT_RULE : LEFT_RULE));
    return gap + this.header(row.shape, rules);
  }

  private header(shape: Shape, rules: string[]): string {
    const { colors, recordSeparator } = this.options;
    const names = shape.names.map(escapeCell).map(painterOf(colors).key);
    return lineOf(names) + recordSeparator + lineOf(rules) + recordSeparator;
  }
}

export function alignedMarkdown(options: MarkdownOptions): FormatFormatter {
  return new AlignedFormatter(
    { ...options, header: true },
    {
      left: "| ",
      between: " | ",
      right: " |",
      encodeName: escapeCell,
      encodeValue: escapeCell,
      isRight: (_, areNumbers) => areNumbers,
      leastWidth: (areNumbers) => (areNumbers ? RIGHT_RULE : LEFT_RULE).length,
      rules(widths, areNumbers) {
        const rules = widths.map((width, column) =>
          areNumbers[column] ? RIGHT_RULE.padStart(width) : LEFT_RULE.padEnd(width),
        );
        return { belowHeader: lineOf(rules) };
      },
    },
  );
}

function lineOf(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

/** Backslashes before a bar are doubled, so that none of them undoes its escape. */
function escapeCell(text: string): string {
  if (!/[|\n\r]/.test(text)) return text;
  return text
    .replace(/\\+\|?|\|/g, (run) => (run.endsWith("|") ? `${run.slice(0, -1)}\\${run}` : run))
    .replace(/\r\n?|\n/g, "<br>");
}
