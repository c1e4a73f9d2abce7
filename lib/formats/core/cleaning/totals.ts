// Telling a row of totals from a record.
import type { Row } from "../../../records/row.js";
import { type DecimalMark, readNumber } from "./number-spelling.js";

/** The texts of a row's fields, without spaces around them. */
export type Cells = readonly string[];

/** The rows above one that may hold totals. */
export interface RowsAbove {
  readonly rows: readonly Cells[];
  /** Whether they are all the rows above it, and not only the nearest. */
  readonly isAll: boolean;
}

const TOTAL =
  "(?:grand |sub[- ]?|overall )?totals?|sum|summe|(?:gesamt|zwischen)summe|gesamt|insgesamt|" +
  "total g[eé]n[eé]ral|sous-total|totaal|totale|totalt|totaux|somme|suma|summa|soma|razem|celkem|" +
  "yhteensä|toplam|итого|всего|[合総总小][計计]|합계|총계";
const ONLY_TOTAL = new RegExp(`^(?:${TOTAL}) ?[:：]?$`, "iu");

/** No company or place is called so. */
const CERTAIN_TOTAL =
  /^(?:grand|overall) total|[:：]$|^(?:gesamtsumme|insgesamt|[合総总][計计])$/iu;
const STARTS_WITH_TOTAL = new RegExp(`^(?:${TOTAL})(?!\\p{L})`, "iu");

/** A spreadsheet shows rounded values, but adds up the exact ones. */
const ROUNDING = 0.005;
const FLOAT_ERROR = 1e-9;

export function cellsOf(row: Row): Cells {
  return row.shape.names.map((_, position) => row.textAt(position).trim());
}

export function startsWithTotal(text: string): boolean {
  return STARTS_WITH_TOTAL.test(text);
}

export function isNumberText(text: string): boolean {
  return (readNumber(text, ".") ?? readNumber(text, ",")) !== undefined;
}

/**
 * Whether a row holds totals. Its label is not enough, since Total is also a company. The row must
 * add up the rows above it, or lack the text that all of them have.
 */
export function isTotalsRow(cells: Cells, above: RowsAbove): boolean {
  const labelAt = cells.findIndex((cell) => cell !== "" && !isNumberText(cell));
  if (labelAt >= 0 && !startsWithTotal(cells[labelAt])) return false;
  const rows = above.rows.filter((row) => row.some(Boolean) && !row.some(startsWithTotal));
  if (rows.length === 0 || !cells.some(isNumberText)) return false;

  const columnAt = (position: number): string[] => rows.map((row) => row.at(position) ?? "");
  const addsUp = (tolerance: number): boolean =>
    cells.some((cell, at) => isSumOf(cell, columnAt(at), above.isAll, tolerance));
  const lacksText = cells.some(
    (cell, at) => cell === "" && columnAt(at).every((text) => text !== "" && !isNumberText(text)),
  );
  if (labelAt < 0) return rows.length > 1 && lacksText && addsUp(FLOAT_ERROR);
  if (!ONLY_TOTAL.test(cells[labelAt])) {
    return rows.length > 1 && (above.isAll || lacksText) && addsUp(FLOAT_ERROR);
  }
  const standsAmongNumbers = columnAt(labelAt).every((text) => /^\d/.test(text));
  if (lacksText || standsAmongNumbers || CERTAIN_TOTAL.test(cells[labelAt])) return true;
  return (
    addsUp(ROUNDING) ||
    (above.isAll && cells.some((cell, at) => isRoundedSumOf(cell, columnAt(at))))
  );
}

/**
 * Whether a cell is the sum of a column. If only the last rows of the column are known, it need
 * only be larger than their sum.
 */
function isSumOf(
  total: string,
  column: Cells,
  isAll: boolean,
  tolerance: number,
  times = 1,
): boolean {
  return ([".", ","] as const).some((mark) => {
    const claimed = amountOf(total, mark) * times;
    const amounts = column.map((text) => amountOf(text, mark)).filter(Number.isFinite);
    if (!claimed || amounts.length === 0) return false;
    const sum = amounts.reduce((a, b) => a + b, 0);
    if (isAll) return Math.abs(sum - claimed) <= tolerance * Math.abs(claimed);
    return (
      amounts.every((amount) => Math.abs(amount) < Math.abs(claimed)) &&
      Math.abs(claimed) >= Math.abs(sum)
    );
  });
}

/** Each of a few small amounts such as `0.3` or `33%` may be off by half of its last digit. */
function isRoundedSumOf(total: string, column: Cells): boolean {
  const decimals = /[.,](\d\d?)\D*$/.exec(total)?.[1].length ?? 0;
  const claimed = Math.abs(amountOf(total.replace(",", "."), "."));
  if (decimals === 0 && !total.endsWith("%")) return false;
  return isSumOf(total, column, true, ((column.length + 1) * 10 ** -decimals) / 2 / claimed);
}

/** Whether a row with a label such as `Average` holds the mean of all the rows above it. */
export function isMeanRow(cells: Cells, { rows, isAll }: RowsAbove): boolean {
  if (!isAll || rows.length < 2 || !cells.some((cell) => /^(?:average|avg|mean)\b/i.test(cell))) {
    return false;
  }
  return cells.some((cell, at) => {
    const column = rows.map((row) => row.at(at) ?? "").filter(isNumberText);
    return isSumOf(cell, column, true, ROUNDING, column.length);
  });
}

function amountOf(text: string, mark: DecimalMark): number {
  return Number(readNumber(text, mark)?.plain);
}

/** All the rows of a short input are kept, and of a longer one only the last few. */
const MOST_KEPT = 500;
const LAST_KEPT = 24;

/** Copies of the latest rows of an input, since later steps may change the rows themselves. */
export class RecentRows {
  rows: Row[] = [];
  isAll = true;

  /** Takes the next rows. Only those that are kept cost anything. */
  addAll(items: readonly (Row | string)[]): void {
    this.isAll &&= this.rows.length + items.length <= MOST_KEPT;
    for (let at = this.isAll ? 0 : Math.max(items.length - LAST_KEPT, 0); at < items.length; at++) {
      const item = items[at];
      if (typeof item !== "string") this.rows.push(item.clone());
    }
    if (!this.isAll && this.rows.length >= 2 * LAST_KEPT) this.rows = this.rows.slice(-LAST_KEPT);
  }
}
