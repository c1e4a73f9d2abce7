// Finds the rows of a sample that are no records, such as footers and repeated headers, and text
// that needs cleaning.
import { excerpt } from "../../../errors/millrace-error.js";
import type { Row } from "../../../records/row.js";
import { cleanText, isNameless, repeatsHeader } from "../../core/cleaning/cell-cleaner.js";
import { footerLength, type Line, lineOf } from "../../core/cleaning/footer.js";
import { cellsOf, isTotalsRow, startsWithTotal } from "../../core/cleaning/totals.js";
import type { Findings } from "../findings.js";
import type { Trial } from "../trial.js";

/** Longer text is prose, in which a stray space does no harm. */
const LONGEST_LABEL = 60;

/** Chooses `trim` and `nfc`. */
export function findUncleanText(rows: readonly Row[], findings: Findings): void {
  const texts = new Set<string>();
  for (const shape of new Set(rows.map((row) => row.shape))) {
    for (const name of shape.names) texts.add(name);
  }
  for (const row of rows) {
    for (const value of row.values()) {
      if (
        typeof value === "string" &&
        value.trim().length <= LONGEST_LABEL &&
        !value.includes("\n")
      ) {
        texts.add(value);
      }
    }
  }
  const changedBy = (trim: boolean, nfc: boolean): string | undefined =>
    [...texts].find((text) => cleanText(text, { trim, nfc }) !== text);
  const padded = changedBy(true, false);
  if (padded !== undefined) {
    findings.choose({ trim: true }, `there are stray spaces, as in ${excerpt(padded)}`);
  }
  const decomposed = changedBy(false, true);
  if (decomposed !== undefined) {
    findings.choose(
      { nfc: true },
      `accents stand apart from their letters, as in ${excerpt(decomposed)}`,
    );
  }
}

/** Chooses the options for empty rows and columns, and for a repeated header. */
export function findEmptyAndRepeated(rows: readonly Row[], findings: Findings): void {
  const table = rows.map(cellsOf);
  const names = rows.at(0)?.shape.names ?? [];
  const isExtra = (at: number): boolean =>
    findings.chosen.ragged === true && names[at] === String(at + 1);
  const hasEmptyColumn = names.some(
    (name, at) => (isNameless(name.trim()) || isExtra(at)) && table.every((cells) => !cells[at]),
  );
  // In one column, an empty row is a missing value, unless nothing comes after it.
  const mayBeEmpty = names.length > 1 ? table : table.slice(-1);
  if (mayBeEmpty.some((cells) => !cells.some(Boolean))) {
    findings.choose({ skipEmpty: true }, "there are rows of nothing");
  } else if (hasEmptyColumn) {
    findings.choose({ skipEmpty: true }, "there is a column of nothing");
  }
  const repeated =
    names.length > 1 && findings.options.header !== false && rows.find(repeatsHeader);
  if (repeated) {
    findings.choose({ skipRepeatedHeaders: true }, `line ${repeated.line} repeats the header`);
  }
}

/** Chooses `skipFooter` for a sample that is the whole input. */
export function findFooter({ rows, bad }: Trial, countsLines: boolean, findings: Findings): void {
  const faulty = countsLines
    ? bad.flatMap(({ line, text }) => (line && text ? [{ line, text, reason: "" }] : []))
    : [];
  const all = [...rows.map((row) => ({ row, line: row.line })), ...faulty]
    .map(lineOf)
    .sort((a, b) => a.line - b.line);
  // A spreadsheet may have saved any number of empty rows below the footer.
  const lines = countsLines ? all.filter(({ cells }) => cells.some(Boolean)) : all;
  const length = footerLength(lines, true);
  if (length === 0 || (!countsLines && !lines[lines.length - length].cells.some(startsWithTotal))) {
    return;
  }
  const first = lines[lines.length - length];
  const skipFooter = countsLines ? all[all.length - 1].line - first.line + 1 : length;
  const start = excerpt(first.cells.find(Boolean) ?? "");
  findings.choose({ skipFooter }, `a footer starts on line ${first.line}, with ${start}`);
}

export function warnOfSubtotals(rows: readonly Row[], findings: Findings): void {
  const lines: Line[] = rows.map((row) => ({ cells: cellsOf(row), line: row.line }));
  const at = lines.findIndex(({ cells }) => cells.some(startsWithTotal));
  // The reader itself warns of a last row.
  if (at < 0 || at === lines.length - 1) return;
  // A first row may hold the totals of those below it.
  const others = at > 0 ? lines.slice(0, at) : lines.slice(1);
  const summed = { rows: others.map(({ cells }) => cells), isAll: at > 0 || findings.isWhole };
  if (!isTotalsRow(lines[at].cells, summed)) return;
  findings.warn("the row looks like a total or a subtotal of others, and is read as a record", {
    line: lines[at].line,
    hint: "Leave such rows out with the verb filter.",
  });
}
