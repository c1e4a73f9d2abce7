// The first lines of a text, without its comments.
import type { Findings } from "../findings.js";

/** The format and the separator show within this much text. */
export const HEAD_LENGTH = 1 << 15;
const HEAD_LINES = 200;

const FENCE = "```";

/** The first lines after those to be skipped, without comments. It chooses `skipComments` on the way. */
export function firstLines(text: string, findings: Findings): string[] {
  const skipped = (findings.given.skipLines as number | undefined) ?? 0;
  const all = text.split(/\r\n?|\n/, skipped + HEAD_LINES + 1).slice(skipped);
  // The last one may be cut off.
  const isCut = all.length > HEAD_LINES || (!findings.isWhole && all.length > 1);
  const lines = all.slice(0, isCut ? -1 : undefined).map((line) => line.slice(0, HEAD_LENGTH));
  if (!findings.has("passComments")) {
    const skipComments = commentPrefixIn(lines);
    if (skipComments !== undefined) {
      findings.choose({ skipComments }, `the lines that start with ${skipComments} are no data`);
    }
  }
  const { passComments, skipComments } = findings.options;
  const given = (passComments ?? skipComments) as string | boolean | undefined;
  const prefix = given === true ? "#" : given;
  return prefix ? lines.filter((line) => !line.startsWith(prefix)) : lines;
}

/** A header or a record may start with `#` too, but then it has the separators of the other lines. */
function commentPrefixIn(lines: readonly string[]): string | undefined {
  if (lines.find(Boolean)?.startsWith(FENCE)) return FENCE;
  const marksIn = (line: string): string =>
    line.replace(/"[^"]*"/g, "").replace(/[^;\t|]/g, "") ||
    line.replace(/"[^"]*"/g, "").replace(/[^,]/g, "");
  return ["#", "//"].find((prefix) => {
    const comments = lines.filter((line) => line.startsWith(prefix));
    const others = lines.filter((line) => line !== "" && !line.startsWith(prefix));
    if (comments.length === 0 || others.length === 0) return false;
    if (/^\s*[[{]/.test(others[0])) return true;
    const usual = new Set(others.slice(0, 3).map(marksIn));
    if (usual.has("")) {
      return (
        lines[0].startsWith(`${prefix} `) && comments.every((line) => line.startsWith(`${prefix} `))
      );
    }
    return !comments.some((line) => usual.has(marksIn(line)));
  });
}
