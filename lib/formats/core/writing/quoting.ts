// Double quotes as RFC 4180 has them.
import { CR, LF, QUOTE } from "../../../values/characters.js";
import { replaceEach } from "../../../text/text.js";
import type { LineStyle } from "./line-style.js";

type Quoting = Pick<LineStyle, "encode" | "needsQuotes" | "special">;

export const QUOTING_ALL: Quoting = { encode: quoted, needsQuotes: () => true, special: undefined };

/** Quotes a field if it holds a quote, a line end or one of the separators. */
export function quotingFor(separators: readonly string[]): Quoting {
  // One look at this table shows that most characters need no quotes.
  const mayMatter = new Uint8Array(256);
  for (const code of [QUOTE, LF, CR]) mayMatter[code] = 1;
  for (const separator of separators) mayMatter[separator.charCodeAt(0) & 0xff] = 1;

  const needsQuotes = (text: string): boolean => {
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (mayMatter[code & 0xff] === 0) continue;
      if (code === QUOTE || code === LF || code === CR) return true;
      // A field that ends in the start of a longer separator might be cut there when read back.
      if (separators.some((known) => known.startsWith(text.slice(at, at + known.length)))) {
        return true;
      }
    }
    return false;
  };
  return {
    encode: (text) => (needsQuotes(text) ? quoted(text) : text),
    needsQuotes,
    special: `"\r\n${separators.join("")}`,
  };
}

function quoted(text: string): string {
  return `"${replaceEach(text, '"', '""')}"`;
}
