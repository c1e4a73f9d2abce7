import { dialectOf } from "../../records/text-chunk.js";
import type { LineStyle } from "./line-style.js";
import { quoted, quotingFor } from "./quoting.js";

export interface CsvStyleOptions {
  readonly separator: string;
  readonly recordSeparator: string;
  readonly quoteAll: boolean;
}

export function csvStyle({ separator, recordSeparator, quoteAll }: CsvStyleOptions): LineStyle {
  // A field that needed no quotes where it was read may hold another record separator.
  const canCopy = !quoteAll && /^[\r\n]+$/.test(recordSeparator);
  return {
    dialects: canCopy ? [dialectOf("csv", separator)] : [],
    separator,
    special: quoteAll ? undefined : `"\r\n${separator}${recordSeparator}`,
    encode: quoteAll ? quoted : quotingFor([separator, recordSeparator]),
  };
}
