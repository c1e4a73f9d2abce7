// Where the title of a table ends, and its header stands.
import { excerpt } from "../../../errors/millrace-error.js";
import type { Line } from "../../core/cleaning/footer.js";
import type { Cells } from "../../core/cleaning/totals.js";
import type { Findings } from "../findings.js";
import { usualWidth } from "../text/delimiters.js";
import { countNamedValues, hasOnlyNames, isRule, isUnits, kindOf, kindsOf } from "./row-kinds.js";

/** No title is taken to have more rows than this. */
const LONGEST_TITLE = 50;

/** A comment counts as one cell, whatever commas it has. */
function filledIn(cells: Cells): number {
  const filled = cells.filter(Boolean).length;
  return /^#(?: |$)/.test(cells[0]) && cells[0] !== "#" ? 1 : filled;
}

/** The index of the last row that makes a better header than all the rows above it. */
export function endOfTitle(lines: readonly Line[]): number {
  let header = 0;
  let mostFilled = filledIn(lines[0].cells);
  for (let at = 1; at < Math.min(lines.length, LONGEST_TITLE); at++) {
    if (isRule(lines[at].cells)) continue;
    const filled = filledIn(lines[at].cells);
    const isWider = filled > mostFilled;
    const isAsWide =
      filled === mostFilled && filled > 1 && mayBeDetails(lines.slice(header, at), lines[at]);
    if ((isWider || isAsWide) && replacesHeader(lines, at, header)) header = at;
    mostFilled = Math.max(mostFilled, filled);
  }
  return header;
}

/** Lines as wide as the table may still be a title: `Account:,1234`, or `Report,2026-03-02`. */
function mayBeDetails(above: readonly Line[], below: Line): boolean {
  const [{ cells: first }] = above;
  const last = above[above.length - 1];
  const hasGap = below.line > last.line + 1;
  const isUnlikeNames = first.some((cell) => kindOf(cell) !== "text");
  if (above.length === 1) return hasGap || isUnlikeNames || first[0].endsWith(":");
  return last.cells[0].endsWith(":") || (hasGap && isUnlikeNames);
}

function replacesHeader(lines: readonly Line[], at: number, header: number): boolean {
  const { cells, line } = lines[at];
  const title = lines[header].cells;
  const kinds = kindsOf(lines.slice(at + 1));
  const isNames = hasOnlyNames(cells, kinds);
  const standsApart = line > lines[at - 1].line + 1;
  if (isNames && countNamedValues(cells, kinds) > 0) {
    return standsApart || filledIn(title) === 1 || !isUnits(cells, kinds);
  }

  // In a table of text alone, only what is plainly a title is passed over.
  const isShorter = title.length < cells.length;
  if (filledIn(title) > 1) {
    const isApart = standsApart || at > header + 1 || isShorter || title.at(-1) === "";
    // One line that is too long must not turn the table above it into a title.
    const headsTable = usualWidth(lines.slice(at + 1).map((below) => below.cells)) === cells.length;
    return isNames && isApart && headsTable && 2 * filledIn(title) <= filledIn(cells);
  }
  if (standsApart) return true;
  if (!isShorter) return isNames && filledIn(cells) > 2;
  // `name` above `Lind, Ana` is the header of one column, whose commas lack their quotes.
  const isSentence = /\S \S/.test(title.find(Boolean) ?? "");
  return isNames
    ? isSentence || cells.every((cell) => !/^\p{Lu}/u.test(cell)) || cells.length > 2
    : isSentence && cells.length > 2;
}

/** Checks the skipped lines for signs that they are more than a title, such as a first table. */
export function checkTitle(title: readonly Line[], header: Line, findings: Findings): void {
  const [first, ...rest] = title;
  const records = rest.filter(({ cells }) => filledIn(cells) === filledIn(first.cells));
  const isNames =
    filledIn(first.cells) > 1 &&
    first.cells.every((cell) => kindOf(cell) === "text" && !cell.endsWith(":"));
  const holdsNumbers = (at: number): boolean =>
    records.every(({ cells }) => kindOf(cells.at(at) ?? "") === "number");
  if (isNames && records.length > 1 && first.cells.some((_, at) => holdsNumbers(at))) {
    findings.noteAmbiguity(
      "WRONG_FORMAT",
      `there are two tables, on line ${first.line} and on line ${header.line}`,
      {
        hint: `To read the second, use --skip-lines ${header.line - 1} (skipLines). For the first, use --skip-lines ${first.line - 1} and --skip-footer N (skipFooter).`,
      },
    );
    return;
  }
  warnOfNamesAbove(title[title.length - 1], header, findings);
}

/** In a header of two rows, a name may stand only in the upper one. */
function warnOfNamesAbove(above: Line, header: Line, findings: Findings): void {
  if (above.line !== header.line - 1 || filledIn(above.cells) < 2) return;
  const lost = above.cells.find((cell, at) => cell !== "" && header.cells[at] === "");
  if (lost === undefined) return;
  findings.warn(
    `the header has two rows, and the column ${excerpt(lost)} has no name in the lower one`,
    {
      line: header.line,
      hint: "Name the fields with the verb label.",
    },
  );
}
