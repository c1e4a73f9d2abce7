import type { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import { isNumeric } from "../../../values/numbers.js";
import { type Colors, painterOf } from "./colors.js";
import { displayWidth } from "./display-width.js";
import { type DrawCell, HeldTable } from "./held-table.js";
import type { FormatFormatter, Text } from "./writer.js";

export interface AlignedOptions {
  readonly recordSeparator: string;
  readonly header: boolean;
  readonly rightAlignNumbers: boolean;
  readonly colors: Colors | undefined;
}

/** How one format draws a table. */
export interface TableStyle {
  /** What stands before, between and after the cells of a line. */
  readonly left: string;
  readonly between: string;
  readonly right: string;
  readonly encodeName: (name: string) => string;
  readonly encodeValue: (text: string) => string;
  /** Whether a cell stands at the right, given whether it is a number and whether its whole column is. */
  readonly isRight: (isNumber: boolean, areNumbers: boolean) => boolean;
  readonly leastWidth?: (areNumbers: boolean) => number;
  readonly rules?: (widths: readonly number[], areNumbers: readonly boolean[]) => Rules;
}

/** The lines that are drawn across a table. */
export interface Rules {
  readonly aboveHeader?: string;
  readonly belowHeader?: string;
  readonly bottom?: string;
}

/** What stands between two cells is kept for reuse, up to this much padding. */
const KEPT_PADDING = 64;

/** Writes tables with aligned columns, a new one whenever the field names change. */
export class AlignedFormatter implements FormatFormatter {
  private table: HeldTable | undefined = undefined;
  private hasWritten = false;
  private readonly lineEnd: (padding: number) => string;
  private readonly between: (padding: number) => string;

  constructor(
    private readonly options: AlignedOptions,
    private readonly style: TableStyle,
  ) {
    const lineEnd = style.right + options.recordSeparator;
    this.lineEnd = style.right === "" ? () => lineEnd : padded(lineEnd);
    this.between = padded(style.between);
  }

  row(row: Row): Text {
    const { shape } = row;
    const finished = this.table?.shape.hasSameNames(shape) ? "" : this.end();
    if (shape.size === 0) return finished;
    const table = (this.table ??= this.tableOf(shape));
    const { rightAlignNumbers } = this.options;
    for (let column = 0; column < shape.size; column++) {
      const isNumber = rightAlignNumbers && isNumeric(row.valueAt(column));
      table.add(this.style.encodeValue(row.textAt(column)), column, isNumber);
    }
    return finished;
  }

  end(): Text {
    const { table } = this;
    if (!table) return "";
    const gap = this.hasWritten ? this.options.recordSeparator : "";
    this.table = undefined;
    this.hasWritten = true;
    return this.draw(table, gap);
  }

  headerAlone(shape: Shape): Text {
    const table = this.tableOf(shape);
    table.areNumbers.fill(false);
    return this.options.header ? this.draw(table, "") : "";
  }

  private tableOf(shape: Shape): HeldTable {
    return new HeldTable(shape, shape.names.map(this.style.encodeName));
  }

  private *draw(table: HeldTable, gap: string): Generator<string> {
    const { header, recordSeparator, colors } = this.options;
    const { leastWidth, rules } = this.style;
    const { names, areNumbers } = table;
    const widths = table.widths.map((width, column) =>
      Math.max(width, leastWidth?.(areNumbers[column]) ?? 0),
    );
    const { aboveHeader, belowHeader, bottom } = rules?.(widths, areNumbers) ?? {};
    const line = (rule: string | undefined): string => (rule ? rule + recordSeparator : "");
    const painter = painterOf(colors);
    const drawName = this.cellDrawer(widths, areNumbers, painter.key);
    const heading = names.map((name, column) =>
      drawName(name, displayWidth(name), column, areNumbers[column]),
    );
    yield gap + (header ? line(aboveHeader) + heading.join("") + line(belowHeader) : "");
    yield* table.draw(this.cellDrawer(widths, areNumbers, painter.value));
    yield line(bottom);
  }

  private cellDrawer(
    widths: readonly number[],
    areNumbers: readonly boolean[],
    paint: (text: string) => string,
  ): DrawCell {
    const { left, isRight } = this.style;
    return (text, width, column, isNumber) => {
      const joint = column === widths.length - 1 ? this.lineEnd : this.between;
      const padding = widths[column] - width;
      const cell = isRight(isNumber, areNumbers[column])
        ? " ".repeat(padding) + paint(text) + joint(0)
        : paint(text) + joint(padding);
      return column === 0 ? left + cell : cell;
    };
  }
}

function padded(joint: string): (padding: number) => string {
  const kept = Array.from({ length: KEPT_PADDING }, (_, n) => [" ".repeat(n), joint].join(""));
  return (padding) => (padding < KEPT_PADDING ? kept[padding] : " ".repeat(padding) + joint);
}
