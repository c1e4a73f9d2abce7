// Telling names, units and records apart by what the cells below them hold.
import { readDate } from "../../core/cleaning/date-spelling.js";
import type { Line } from "../../core/cleaning/footer.js";
import { isNullMarker } from "../../core/cleaning/null-markers.js";
import { isCurrency } from "../../core/cleaning/number-spelling.js";
import { type Cells, isNumberText } from "../../core/cleaning/totals.js";

/** What the columns below a line hold is judged by this many rows. */
const SAMPLED_ROWS = 30;

const YEAR = /^(?:1[89]|2[01])\d\d$/;
const UNIT =
  /^(?:[[(].+[\])]|%|°\S*|deg\w*|[kmcµun]?(?:g|m|s|l|t|w|wh|v|a|j|n|pa|hz|b|mol)[23²³]?(?:\/\S+)?|[gmth](?:b|w|wh|hz|pa)|bar|min|h|sec|ft|in|lbs?|oz|mph|rpm|ppm|pcs|years?|days?|hours?|units?|yyyy\S*|dd\S*)$/i;

type Kind = "number" | "date" | "text";
type Kinds = readonly (Kind | undefined)[];

export function kindOf(cell: string): Kind | undefined {
  if (cell === "" || isNullMarker(cell)) return undefined;
  if (isNumberText(cell)) return "number";
  return readDate(cell).length > 0 ? "date" : "text";
}

/** What most cells in each column of some rows hold. */
export function kindsOf(lines: readonly Line[]): Kinds {
  const rows = lines.slice(0, SAMPLED_ROWS).map(({ cells }) => cells.map(kindOf));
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

/** The cells of a row that stand above numbers or dates, each with the kind of its column. */
function overValues(cells: Cells, kinds: Kinds): [cell: string, kind: Kind][] {
  return cells.flatMap((cell, at) => {
    const kind = kinds[at] ?? "text";
    return kind === "text" ? [] : [[cell, kind]];
  });
}

/** How many columns of numbers or dates have text in this row. */
export function countNamedValues(cells: Cells, kinds: Kinds): number {
  return overValues(cells, kinds).filter(([cell]) => kindOf(cell) === "text").length;
}

export function hasOnlyNames(cells: Cells, kinds: Kinds): boolean {
  const isName = (cell: string): boolean => kindOf(cell) !== "number" || YEAR.test(cell);
  return cells.every(isName) && likenessToRecord(cells, kinds) === "none";
}

/**
 * How much a first row is like the records below it. Columns are also named by years, by their
 * index, or by a rising scale such as 10, 25, 50.
 */
export function likenessToRecord(cells: Cells, kinds: Kinds): "none" | "some" | "full" {
  const filled = overValues(cells, kinds).filter(([cell]) => kindOf(cell));
  const values = filled.map(([cell]) => cell);
  if (filled.some(([cell, kind]) => kindOf(cell) !== kind)) return "none";
  if (values.every((cell) => YEAR.test(cell))) return "none";
  const isIndex = cells[0] === "" || values.length > 1;
  if (isIndex && values.every((cell, at) => cell === String(at))) return "none";
  const rises = values.every(
    (cell, at) => /^\d+$/.test(cell) && (at === 0 || Number(cell) > Number(values[at - 1])),
  );
  return rises && values.length > 1 ? "some" : "full";
}

/** The line of dashes that database clients and Markdown put below the names. */
export function isRule(cells: Cells): boolean {
  return (
    cells.every((cell) => /^[-=+: ]*$/.test(cell)) && cells.some((cell) => /[-=]{2}/.test(cell))
  );
}

export function isUnits(cells: Cells, kinds: Kinds): boolean {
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
