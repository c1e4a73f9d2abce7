// Tables that have spaces between their columns.
import type { Findings } from "../findings.js";

/** Whether the lines are such a table. It chooses the option `fixed` if values hold spaces too. */
export function findAlignment(lines: readonly string[], findings: Findings): boolean {
  const filled = lines.filter((line) => line.trim() !== "");
  const hasRule = /^-+(?: +-+)+ *$/.test(filled.at(1) ?? "");
  if (!hasRule && isAligned(filled)) return true;

  // A count of rows may follow the table, after a blank line.
  const gap = lines.indexOf("", lines.indexOf(filled[0]));
  const table = lines.slice(0, gap < 0 ? undefined : gap).filter((line) => line.trim() !== "");
  const starts = table.length > 1 ? columnStarts(table, hasRule ? 1 : 2) : [];
  if (starts.length === 0) return false;
  const fixed = starts.map((start, at) => start - (at > 0 ? starts[at - 1] : 0));
  findings.choose(
    { fixed: [...fixed, Math.max(...table.map(({ length }) => length))] },
    "the columns have fixed widths",
  );
  return true;
}

/** Whether each line has the same number of words. */
function isAligned(filled: readonly string[]): boolean {
  const rows = filled.map((line) => line.trim().split(/ +/));
  const width = rows.at(0)?.length ?? 0;
  if (rows.length < 2 || width < 2 || rows.some((row) => row.length !== width)) return false;
  const hasNumbers = rows[0].some((_, at) =>
    rows.slice(1).every((row) => /^-?[\d.]+$/.test(row[at])),
  );
  const isPadded = filled.some((line) => /\S {2,}\S/.test(line));
  // A column of names such as `Room 12` is no table of two.
  return isPadded || (hasNumbers && new Set(rows.slice(1).map((row) => row[0])).size > 1);
}

/** The places after a gap that runs down all the lines, where the header has a name before and after. */
function columnStarts(table: readonly string[], leastGap: number): number[] {
  const [header] = table;
  const occupied = Array.from(header, (_, at) =>
    table.some((line) => (line.at(at) ?? " ") !== " ") ? "x" : " ",
  );
  const gaps = occupied.join("").matchAll(new RegExp(`(?<=x) {${leastGap},}(?=x)`, "g"));
  const starts = Array.from(gaps, (gap) => gap.index + gap[0].length);
  return starts.filter((start, at) => header.slice(start, starts.at(at + 1)).trim() !== "");
}
