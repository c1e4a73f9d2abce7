import { type Colors, painterOf } from "./colors.js";
import { type LineStyle, paintedStyle } from "./line-style.js";
import { LineWriter } from "./line-writer.js";
import type { Formatter } from "./writer-definition.js";

export interface PairsOptions {
  readonly pairSeparator: string;
  readonly recordSeparator: string;
  readonly colors: Colors | undefined;
}

/** Writes a line of name-value pairs for each row. */
export function pairsFormatter(options: PairsOptions, style: LineStyle): Formatter {
  const { pairSeparator, recordSeparator, colors } = options;
  const painter = painterOf(colors);
  const labelOf = (name: string): string => painter.key(style.encode(name)) + pairSeparator;
  const lines = new LineWriter(paintedStyle(style, colors), labelOf);
  return {
    carry: () => null,
    layoutOf: (shape) => lines.layoutOf(shape, recordSeparator),
    row(row, buffer) {
      lines.add(buffer, row);
      return recordSeparator;
    },
  };
}
