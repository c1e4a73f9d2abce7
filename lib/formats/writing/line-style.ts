import type { ReusedText } from "../../records/reused-text.js";
import type { Row } from "../../records/row.js";
import { type Dialect, dialectOf, TextChunk } from "../../records/text-chunk.js";
import { type Colors, painterOf, unchanged } from "./colors.js";
import type { Page } from "./page.js";

export interface LineStyle {
  /** Untouched fields from a reader of this dialect are copied through; see `TextChunk`. */
  readonly dialect: Dialect | undefined;
  readonly separator: string;
  /** Quotes or escapes the text of a field. */
  readonly encode: (text: string) => string;
  /** Whether `encode` leaves every number as it is, so that a computed one need not be looked at. */
  readonly keepsNumbers?: boolean;
}

/** Fields as they are, without quotes or escapes. */
export function plainStyle(separator: string): LineStyle {
  return { dialect: dialectOf("plain", separator), separator, encode: unchanged };
}

/** The same style with its values in colour. */
export function paintedStyle(style: LineStyle, colors: Colors | undefined): LineStyle {
  if (!colors) return style;
  const { value } = painterOf(colors);
  return {
    ...style,
    dialect: undefined,
    keepsNumbers: false,
    encode: (text) => value(style.encode(text)),
  };
}

/**
 * Adds a row's fields as one line, each after its label if there are labels. Fields that stood side
 * by side in the input, and are untouched, are copied in one piece.
 */
export function addFields(
  page: Page,
  row: Row,
  style: LineStyle,
  labels?: readonly ReusedText[],
): void {
  const { source, size } = row;
  const { dialect, separator } = style;
  const canCopy =
    dialect !== undefined && source instanceof TextChunk && source.dialect === dialect;
  // Text between fields holds their labels as they were read.
  const canCopyRuns = !labels || !row.shape.isRenamed;
  for (let position = 0; position < size; position++) {
    if (position > 0) page.add(separator);
    if (labels) page.copy(labels[position]);
    let field = row.sourceFieldAt(position);
    const start = canCopy && field >= 0 ? source.startOf(field) : -1;
    if (!canCopy || start < 0) {
      const isNumber = field < 0 && style.keepsNumbers && typeof row.cellAt(position) === "number";
      page.add(isNumber ? row.textAt(position) : style.encode(row.textAt(position)));
      continue;
    }
    let end = source.endOf(field);
    while (canCopyRuns && position + 1 < size && row.sourceFieldAt(position + 1) === ++field) {
      const gap = separator.length + (labels ? labels[position + 1].text.length : 0);
      if (source.startOf(field) !== end + gap) break;
      end = source.endOf(field);
      position++;
    }
    page.copy(source, start, end);
  }
}
