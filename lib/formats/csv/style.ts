import { dialectOf } from "../../records/text-chunk.js";
import type { LineStyle } from "../core/writing/line-style.js";
import { QUOTING_ALL, quotingFor } from "../core/writing/quoting.js";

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
    ...(quoteAll ? QUOTING_ALL : quotingFor([separator, recordSeparator])),
  };
}
