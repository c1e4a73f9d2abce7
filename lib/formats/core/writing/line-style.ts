import { type Dialect, dialectOf } from "../../../records/text-chunk.js";
import { type Colors, painterOf, unchanged } from "./colors.js";

export interface LineStyle {
  /** Untouched fields from a reader of these dialects are copied through; see `TextChunk`. */
  readonly dialects: readonly Dialect[];
  readonly separator: string;
  /** Quotes or escapes the text of a field. */
  readonly encode: (text: string) => string;
  /** For TSV: stands in for `encode` where a field brings its own `escapedText`. */
  readonly encodeEscaped?: (text: string) => string;
  /** For a format whose `encode` does no more than put such text in double quotes. */
  readonly needsQuotes?: (text: string) => boolean;
  /** `encode` leaves text without these characters as it is. If they are not given, it may change any. */
  readonly special: string | undefined;
}

/** Fields as they are, without quotes or escapes. */
export function plainStyle(separator: string): LineStyle {
  const dialects = ["plain", "csv", "tsv"].map((format) => dialectOf(format, separator));
  return { dialects, separator, encode: unchanged, special: "" };
}

/** The same style with its values in colour. */
export function paintedStyle(style: LineStyle, colors: Colors | undefined): LineStyle {
  if (!colors) return style;
  const { value } = painterOf(colors);
  return {
    ...style,
    dialects: [],
    special: undefined,
    needsQuotes: undefined,
    encode: (text) => value(style.encode(text)),
    encodeEscaped: style.encodeEscaped && value,
  };
}
