// Where the header of a table is, and what stands between it and the records.
import { excerpt } from "../../errors/millrace-error.js";
import { readDate } from "../core/cleaning/date-spelling.js";
import type { Line } from "../core/cleaning/footer.js";
import { isNullMarker } from "../core/cleaning/null-markers.js";
import { isCurrency } from "../core/cleaning/number-spelling.js";
import { type Cells, isNumberText } from "../core/cleaning/totals.js";
import { usualWidth } from "./delimiters.js";
import type { Findings } from "./findings.js";

/** No title is taken to have more rows than this. */
const LONGEST_TITLE = 50;

/** So many rows below a line show what its columns hold. */
const TELLING_ROWS = 30;

const YEAR = /^(?:1[89]|2[01])\d\d$/;
const UNIT =
  /^(?:[[(].+[\])]|%|°\S*|deg\w*|[kmcµun]?(?:g|m|s|l|t|w|wh|v|a|j|n|pa|hz|b|mol)[23²³]?(?:\/\S+)?|[gmth](?:b|w|wh|hz|pa)|bar|min|h|sec|ft|in|lbs?|oz|mph|rpm|ppm|pcs|years?|days?|hours?|units?|yyyy\S*|dd\S*)$/i;

type Kind = "number" | "date" | "text";

function kindOf(cell: string): Kind | undefined {
  if (cell === "" || isNullMarker(cell)) return undefined;
  if (isNumberText(cell)) return "number";
  return readDate(cell).length > 0 ? "date" : "text";
}

/** What most cells in each column of some rows hold. */
function kindsOf(lines: readonly Line[]): (Kind | undefined)[] {
  const rows = lines.slice(0, TELLING_ROWS).map(({ cells }) => cells.map(kindOf));
  const width = Math.max(0, ...rows.map((row) => row.length));
  return Array.from({ length: width }, (_, at) => {
    const kinds = rows.flatMap((row) => row[at] ?? []);
    const isMostly = (kind: Kind): boolean =>
      kinds.filter((other) => other === kind).length >= kinds.length / 2;
    return kinds.length === 0
      ? undefined
      : ((["number", "date"] as const).find(isMostly) ?? "text");
  });
}

/** A comment counts as one cell, whatever commas it has. */
function filledIn(cells: Cells): number {
  const filled = cells.filter(Boolean).length;
  return /^#(?: |$)/.test(cells[0]) && cells[0] !== "#" ? 1 : filled;
}

/** Chooses the options that find the header and the first record among rows of cells. */
export function findTableLayout(all: readonly Line[], findings: Findings): void {
  const lines = all.filter(({ cells }) => cells.some(Boolean));
  if (lines.length === 0) return;
  const top = findings.has("skipLines") ? 0 : endOfTitle(lines);
  const [header, ...below] = lines.slice(top);
  if (header !== all[0] && !findings.has("skipLines")) {
    const skipLines = header.line - 1;
    const what =
      top > 0 ? `start with ${excerpt(lines[0].cells.find(Boolean) ?? "")}` : "are empty";
    findings.choose(
      { skipLines },
      `the table starts on line ${header.line}; the lines above ${what}`,
    );
  }
  if (top > 0) warnOfNamesAbove(lines[top - 1], header, findings);
  if (findings.given.header === false || below.length === 0) return;
  if (!findings.has("header") && isRecord(header.cells, kindsOf(below))) {
    findings.choose({ header: false }, "the first line is a record, and no header");
    return;
  }
  if (below.length > 1 && isUnits(below[0].cells, kindsOf(below.slice(1)))) {
    const skipRecords = all.indexOf(below[0]) - all.indexOf(header);
    findings.choose({ skipRecords }, `line ${below[0].line} holds units`);
  }
}

/** The width of the lines below the header, if a separator ends only them or only the header. */
export function findStraySeparator(all: readonly Line[], findings: Findings): number | undefined {
  const skipped = (findings.options.skipLines as number | undefined) ?? 0;
  const [header, ...below] = all.filter(({ line }) => line > skipped).map(({ cells }) => cells);
  if (below.length === 0 || findings.options.header === false || findings.has("ragged"))
    return undefined;
  const width = usualWidth(below);
  if (width < 2 || width === header.length) return undefined;
  const longer = width > header.length ? below.filter((cells) => cells.length === width) : [header];
  const shared = Math.min(width, header.length);
  if (longer.some((cells) => cells.slice(shared).some(Boolean))) return undefined;
  findings.choose({ ragged: true }, "some lines end in a separator, and others do not");
  return width;
}

/** The index of the last row that makes a better header than all the rows above it. */
function endOfTitle(lines: readonly Line[]): number {
  let header = 0;
  let mostFilled = filledIn(lines[0].cells);
  for (let at = 1; at < Math.min(lines.length, LONGEST_TITLE); at++) {
    const filled = filledIn(lines[at].cells);
    const followsDetails = lines[at].line > lines[at - 1].line + 1 && isDetail(lines[at - 1].cells);
    const isWider = filled > mostFilled || (filled === mostFilled && filled > 1 && followsDetails);
    if (isWider && replacesHeader(lines, at, header)) header = at;
    mostFilled = Math.max(mostFilled, filled);
  }
  return header;
}

/** Such as `Account:,1234` above a statement of two columns. */
function isDetail(cells: Cells): boolean {
  return cells[0].endsWith(":");
}

function replacesHeader(lines: readonly Line[], at: number, header: number): boolean {
  const { cells, line } = lines[at];
  const kinds = kindsOf(lines.slice(at + 1));
  const isName = (cell: string): boolean => kindOf(cell) !== "number" || YEAR.test(cell);
  const hasOnlyNames = cells.every(isName) && !isRecord(cells, kinds);
  const namesValues = cells.some(
    (cell, column) => kindOf(cell) === "text" && (kinds[column] ?? "text") !== "text",
  );
  if (hasOnlyNames && namesValues)
    return !isUnits(cells, kinds) || filledIn(lines[header].cells) === 1;

  // Without such a sign, only what is plainly a title is passed over.
  const title = lines[header].cells;
  const standsApart = line > lines[at - 1].line + 1;
  if (filledIn(title) > 1) {
    return (
      hasOnlyNames &&
      2 * filledIn(title) <= filledIn(cells) &&
      (standsApart || at > header + 1 || title.length < cells.length || title.at(-1) === "")
    );
  }
  const isSentence = /\S \S/.test(title.find(Boolean) ?? "");
  if (title.length < cells.length)
    return standsApart || (isSentence && (hasOnlyNames || cells.length > 2));
  return standsApart || (filledIn(cells) > 2 && hasOnlyNames);
}

/** Whether a first row holds what the columns below it do. Years, or a rising scale, are names. */
function isRecord(cells: Cells, kinds: readonly (Kind | undefined)[]): boolean {
  const valued = cells.filter((cell, at) => (kinds[at] ?? "text") !== "text" && kindOf(cell));
  const fits = cells.every(
    (cell, at) => (kinds[at] ?? "text") === "text" || (kindOf(cell) ?? kinds[at]) === kinds[at],
  );
  if (valued.length === 0 || !fits || valued.every((cell) => YEAR.test(cell))) return false;
  const steps = valued.slice(1).map((cell, at) => Number(cell) - Number(valued[at]));
  const isScale = steps.length > 1 && steps.every((step) => step > 0 && step === steps[0]);
  const isIndex = cells[0] === "" && valued.every((cell, at) => cell === String(at));
  return !isScale && !isIndex && valued.join() !== "0,1";
}

function isUnits(cells: Cells, kinds: readonly (Kind | undefined)[]): boolean {
  const isUnit = (cell: string): boolean =>
    (UNIT.test(cell) && !isNullMarker(cell)) || isCurrency(cell);
  const isVoid = (cell: string): boolean => cell === "" || cell === "-";
  const overNumbers = cells.filter((_, at) => kinds[at] === "number");
  const overText = cells.filter((_, at) => kinds[at] === "text");
  if (cells.some((cell) => ["number", "date"].includes(kindOf(cell) ?? ""))) return false;
  if (!overNumbers.some((cell) => isUnit(cell) || cell === "-")) return false;
  const areAllUnits = overNumbers.length > 1 && overNumbers.every(isUnit);
  return areAllUnits || overText.every((cell) => isVoid(cell) || isUnit(cell));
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
