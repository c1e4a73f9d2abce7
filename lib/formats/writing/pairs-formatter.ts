import { ReusedText } from "../../records/reused-text.js";
import { perShape } from "../../records/shape.js";
import { type Colors, painterOf } from "./colors.js";
import { addFields, type LineStyle, paintedStyle } from "./line-style.js";
import type { Formatter } from "./writer.js";

export interface PairsOptions {
  readonly pairSeparator: string;
  readonly recordSeparator: string;
  readonly colors: Colors | undefined;
}

/** Writes a line of name-value pairs for each row. */
export function pairsFormatter(options: PairsOptions, style: LineStyle): Formatter {
  const { pairSeparator, recordSeparator, colors } = options;
  const painter = painterOf(colors);
  const valueStyle = paintedStyle(style, colors);
  const labelsOf = perShape(({ names }) =>
    names.map((name) => new ReusedText(painter.key(style.encode(name)) + pairSeparator)),
  );
  return {
    row(row, page) {
      addFields(page, row, valueStyle, labelsOf(row.shape));
      return recordSeparator;
    },
  };
}
