import type { Row } from "../../records/row.js";
import { TextChunk } from "../../records/text-chunk.js";
import { type Colors, painterOf, unchanged } from "./colors.js";

export interface LineStyle {
  /** Untouched fields from a reader of this dialect are copied through; see `TextChunk`. */
  readonly dialect: string | undefined;
  readonly separator: string;
  /** Quotes or escapes the text of a field. */
  readonly encode: (text: string) => string;
  /** Whether `encode` leaves every number as it is, so that a computed one need not be looked at. */
  readonly keepsNumbers?: boolean;
}

/** Fields as they are, without quotes or escapes. */
export function plainStyle(separator: string): LineStyle {
  return { dialect: `plain ${separator}`, separator, encode: unchanged };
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
 * A row's fields on one line, each after its label if there are labels. Fields that stood side by
 * side in the input, and are untouched, are copied in one piece.
 */
export function joinFields(row: Row, style: LineStyle, labels?: readonly string[]): string {
  const { source, size } = row;
  const canCopy =
    source instanceof TextChunk && style.dialect !== undefined && source.dialect === style.dialect;
  // Text between fields holds their labels as they were read.
  const canCopyRuns = !labels || !row.shape.isRenamed;
  let line = "";
  for (let position = 0; position < size; position++) {
    if (position > 0) line += style.separator;
    if (labels) line += labels[position];
    const first = row.sourceFieldAt(position);
    if (!canCopy || first < 0 || !source.isVerbatim(first)) {
      const isNumber = first < 0 && style.keepsNumbers && typeof row.cellAt(position) === "number";
      line += isNumber ? row.textAt(position) : style.encode(row.textAt(position));
      continue;
    }
    let last = first;
    while (
      canCopyRuns &&
      position + 1 < size &&
      row.sourceFieldAt(position + 1) === last + 1 &&
      source.isVerbatim(last + 1)
    ) {
      position++;
      last++;
    }
    line += source.span(first, last);
  }
  return line;
}
