// Which columns hold dates, and in which order those have the day and the month.
import { excerpt } from "../../../errors/millrace-error.js";
import { DATE_ORDER_HINT, EITHER_ORDER } from "../../core/cleaning/column-types.js";
import { type DateOrder, isDateSerial, readDate } from "../../core/cleaning/date-spelling.js";
import { ISO_DATE } from "../../core/cleaning/expectations.js";
import type { Cell, Column } from "./columns.js";
import type { Findings } from "../findings.js";

export interface DateColumn {
  readonly column: Column;
  /** Whether its dates are spelt otherwise than in ISO 8601, and can all be converted. */
  readonly needsType: boolean;
  readonly misfits: readonly Cell[];
}

/** Up to this share of a column of dates may be something else. */
const MOST_MISFITS = 0.1;

const DATE_NAME = /(?:^|[\W_])(?:date|day|dob)(?:$|[\W_])|datum|fecha/i;
const SHORT_YEAR = /^(\d\d?)([-./])\d\d?\2(\d\d)(?!\d)/;

export function asDates(column: Column, findings: Findings): DateColumn | undefined {
  if (column.isIdentifier || column.typed.length > 0) return undefined;
  const order = findings.given.dateOrder as DateOrder | undefined;
  const misfits = column.misfits(
    (text) => ISO_DATE.test(text) || isDate(text, column.name, order),
    MOST_MISFITS,
  );
  if (!misfits) return undefined;
  const isSpelled = column.cells.some(
    (cell) => !ISO_DATE.test(cell.text) && !misfits.includes(cell),
  );
  if (isSpelled && misfits.length > 0) {
    const [{ text, line }] = misfits;
    findings.warn(
      `the field "${column.name}" holds ${excerpt(text)} among its dates, so they stay as they are spelt`,
      {
        line,
        field: column.name,
        hint: "If it marks a missing value, use --null-values (nullValues).",
      },
    );
  }
  return { column, needsType: isSpelled && misfits.length === 0, misfits };
}

/** With a year of two digits, a date is easily a version, a time of day or a bank's code. */
function isDate(text: string, field: string, order: DateOrder | undefined): boolean {
  if (!/\d/.test(text) || (readDate(text).length === 0 && readDate(text, order).length === 0)) {
    return false;
  }
  const mark = SHORT_YEAR.exec(text)?.[2];
  if (mark === undefined || mark === "/" || DATE_NAME.test(field)) return true;
  return (
    /^\d\d\.\d\d\./.test(text) && readDate(text, "dmy").length > 0 && !/time|zeit/i.test(field)
  );
}

/** Chooses `dateOrder` by the dates that can be read in one order only. */
export function findDateOrder(columns: readonly Column[], findings: Findings): void {
  if (findings.has("dateOrder")) return;
  const signs = new Map<DateOrder, Cell>();
  let open: (Cell & { field: string }) | undefined;
  for (const column of columns) {
    checkYearFirst(column, findings);
    for (const cell of column.cells) {
      const readings = readDate(cell.text);
      if (readings.length > 1) open ??= { ...cell, field: column.name };
      if (readings.length !== 1) continue;
      const [dayFirst, monthFirst] = [readDate(cell.text, "dmy"), readDate(cell.text, "mdy")];
      if (dayFirst[0] === monthFirst[0]) continue;
      const order = dayFirst[0] === readings[0] ? "dmy" : "mdy";
      if (!signs.has(order)) signs.set(order, cell);
    }
  }
  if (signs.size === 1) {
    const [[dateOrder, { text }]] = signs;
    const first = dateOrder === "dmy" ? "day" : "month";
    findings.choose({ dateOrder }, `dates have the ${first} first, as in ${excerpt(text)}`);
  } else if (open) {
    const { field, line, text } = open;
    const reason = `the field "${field}" holds ${excerpt(text)}, ${EITHER_ORDER}`;
    findings.noteAmbiguity("BAD_VALUE", reason, { line, field, hint: DATE_ORDER_HINT });
  }
}

/** In `24/01/30`, `24/01/31`, `24/02/01`, the part that hardly changes may be the year. */
function checkYearFirst({ name: field, cells }: Column, findings: Findings): void {
  const parts = cells.map(({ text }) => SHORT_YEAR.exec(text));
  const distinct = (group: number): number => new Set(parts.map((part) => part?.[group])).size;
  const fits = cells.every(
    ({ text }, at) => Number(parts[at]?.[1]) > 12 && readDate(text, "ymd").length > 0,
  );
  if (!fits || distinct(1) >= distinct(3)) return;
  const [{ text, line }] = cells;
  const reason = `the field "${field}" holds ${excerpt(text)}, which may have the day first or the year first`;
  const hint = "Say which, with --date-order dmy or --date-order ymd (dateOrder).";
  findings.noteAmbiguity("BAD_VALUE", reason, { line, field, hint });
}

/** A spreadsheet saves a date as its count of days when the cell has lost its format. */
export function warnOfSerials(column: Column, texts: readonly string[], findings: Findings): void {
  const field = column.name;
  const isNamed =
    DATE_NAME.test(field.replace(/(?<=[a-z])(?=[A-Z])/g, " ")) && !/per|count/i.test(field);
  if (!isNamed || texts.length === 0 || !texts.every(isDateSerial)) return;
  findings.warn(
    `the field "${field}" holds numbers such as ${texts[0]}, which may be a spreadsheet's dates`,
    {
      field,
      hint: `To read them as dates, use --types ${field}=date (types).`,
    },
  );
}
