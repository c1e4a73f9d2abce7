// Signs that text with tabs was not written as TSV, which has escapes and no quotes.
import { countLineEnds, QUOTE } from "../../values/characters.js";

/** `Q:` and `A:` before an escaped line end are more often a dialogue than a drive. */
const DRIVE = /(?:^|[\s"'=(])[B-PR-Z]:\\[^\\]/i;

const QUOTED_FIELD = /^"(?:[^"\t]|"")*"(?:[\t\r\n]|$)/;

/** Text may be full of quotes, so only the first few of each chunk are looked at. */
const MOST_QUOTES = 32;
const LONGEST_FIELD = 1024;

/** A path on a drive, or text in which some backslashes are plainly no escapes and others would be. */
export function looksLikeWindowsPath(field: string): boolean {
  if (DRIVE.test(field)) return true;
  const escaped = Array.from(field.matchAll(/\\(.)/g), (match) => match[1]).join("");
  const hasEscape = /[tnr]/.test(escaped) || /^\\\\\w{2,}\\/.test(field);
  return hasEscape && /[^\P{L}tnr]/u.test(escaped);
}

/** The first field of some whole lines that stands in quotes, with the number of lines before it. */
export function findQuotedField(
  lines: string | Buffer,
  length: number,
): { text: string; linesBefore: number } | undefined {
  const slice = (start: number, end: number): string =>
    typeof lines === "string" ? lines.slice(start, end) : lines.toString("utf8", start, end);
  for (let count = 0, at = -1; count < MOST_QUOTES; count++) {
    at = typeof lines === "string" ? lines.indexOf('"', at + 1) : lines.indexOf(QUOTE, at + 1);
    if (at < 0 || at >= length) break;
    if (at > 0 && !/[\t\r\n]/.test(slice(at - 1, at))) continue;
    const text = QUOTED_FIELD.exec(slice(at, Math.min(at + LONGEST_FIELD, length)))?.[0];
    if (text === undefined) continue;
    const before = slice(0, at);
    return { text: text.trimEnd(), linesBefore: countLineEnds(before, 0, before.length) };
  }
  return undefined;
}
