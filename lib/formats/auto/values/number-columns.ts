// Which columns hold numbers, and whether those have a decimal point or a decimal comma.
import { excerpt } from "../../../errors/millrace-error.js";
import { infer } from "../../../values/inference.js";
import { isNumeric } from "../../../values/numbers.js";
import {
  type DecimalMark,
  readNumber,
  type SpelledNumber,
} from "../../core/cleaning/number-spelling.js";
import type { Cell, Column } from "./columns.js";
import type { Findings } from "../findings.js";

export interface NumberColumn {
  readonly column: Column;
  readonly numbers: readonly Reading[];
  readonly misfits: readonly Cell[];
  /** The currency or the unit beside its numbers, or "". */
  readonly unit: string;
  /**
   * The decimal mark, if the column's own values show it. Otherwise `findDecimalMarks` settles it.
   */
  mark: DecimalMark | undefined;
}

interface Reading extends Cell {
  /** Whether it is a number as it stands. */
  readonly isPlain: boolean;
  readonly withPoint: SpelledNumber | undefined;
  readonly withComma: SpelledNumber | undefined;
}

/** Up to this share of a column of numbers may be remarks, such as `<0.1` or `pending`. */
const MOST_TEXT = 0.4;

/** The currencies of countries that write a decimal point. */
const POINT_CURRENCY = /^(?:US)?\$$|^[£¥₹₩円元원]$/;

/** Beside `5,6,7`, the text `1,2` is a list too, and has no decimal comma. */
const LIST_OF_NUMBERS = /^\d+(?:,\d+){2,}$/;

function readingOf({ text, line }: Cell, field: string): Reading {
  const isPlain = isNumeric(infer(text));
  if (!isPlain) {
    return {
      text,
      line,
      isPlain,
      withPoint: readNumber(text, ".", field),
      withComma: readNumber(text, ",", field),
    };
  }
  const withPoint = { plain: text, unit: "" };
  if (!text.includes(".")) return { text, line, isPlain, withPoint, withComma: withPoint };
  // A point can group thousands only if three digits follow it. Testing for that first saves
  // parsing most cells.
  const withComma = /\.\d{3}$/.test(text) ? readNumber(text, ",") : undefined;
  return { text, line, isPlain, withPoint, withComma };
}

export function asNumbers(column: Column, findings: Findings): NumberColumn | undefined {
  const { name: field, typed, typedNumbers } = column;
  const isNumber = (text: string): boolean =>
    isNumeric(infer(text)) ||
    (readNumber(text, ".", field) ?? readNumber(text, ",", field)) !== undefined;
  const misfits =
    typed.length > typedNumbers ? undefined : column.misfits(isNumber, MOST_TEXT, typedNumbers);
  if (!misfits || misfits.some(({ text }) => LIST_OF_NUMBERS.test(text))) return undefined;
  const odd = new Set(misfits);
  const numbers = column.cells
    .filter((cell) => !odd.has(cell))
    .map((cell) => readingOf(cell, field));
  if (areLabels(column, numbers)) return undefined;

  const onlyPoint = numbers.find(({ withComma }) => !withComma);
  const onlyComma = numbers.find(({ withPoint }) => !withPoint);
  const unitOf = ({ withPoint, withComma }: Reading): string =>
    (withPoint ?? withComma)?.unit ?? "";
  const withUnit = numbers.find((number) => unitOf(number) !== "");
  const unit = withUnit ? unitOf(withUnit) : "";
  // Beside `12%`, a bare `0.12` may be the same amount or a hundredth of it.
  const isBare = (number: Reading): boolean =>
    unitOf(number) === "" && (unit !== "%" || number.text === "0");
  const otherUnit = numbers.find((number) => unitOf(number) !== unit && !isBare(number));
  const [one, other] = onlyPoint && onlyComma ? [onlyPoint, onlyComma] : [withUnit, otherUnit];
  if (one && other && !(onlyPoint && onlyComma && findings.has("decimalComma"))) {
    findings.warn(
      `the field "${field}" holds both ${excerpt(one.text)} and ${excerpt(other.text)}, so its values stay as they are spelt`,
      {
        line: Math.max(one.line, other.line),
        field,
      },
    );
    return undefined;
  }
  const isPoint = onlyPoint !== undefined || POINT_CURRENCY.test(unit);
  const mark = onlyComma ? "," : isPoint ? "." : undefined;
  return { column, numbers, misfits, unit, mark };
}

/** Postal codes, telephone numbers and addresses are digits too, and must stay as they are. */
function areLabels(column: Column, numbers: readonly Reading[]): boolean {
  if (numbers.some(({ text }) => /^[-+]?0\d/.test(text) && !/[.,]/.test(text))) return true;
  if (numbers.every(({ isPlain }) => isPlain)) return false;
  if (column.isIdentifier) return true;
  if (column.typedNumbers > 0) return false;
  const all = (form: RegExp): boolean => numbers.every(({ text }) => form.test(text));
  const isOneLength = new Set(numbers.map(({ text }) => text.length)).size === 1;
  return (
    all(/^\d{1,3}(?:\.\d{1,3}){3}$/) ||
    all(/^\(\d+\)$/) ||
    all(/^\+[\d ]+$/) ||
    (isOneLength && all(/^\d{3}(?: \d{3}){2,}$/))
  );
}

/** Other signs of the locale that the file was written in. */
export interface LocaleHints {
  readonly separator: string | undefined;
  readonly hasDottedDates: boolean;
}

/** Settles the mark of each column whose numbers read differently by it, as `1,200` does. */
export function findDecimalMarks(
  columns: readonly NumberColumn[],
  hints: LocaleHints,
  findings: Findings,
): void {
  if (findings.has("decimalComma")) {
    for (const column of columns) column.mark = findings.given.decimalComma ? "," : ".";
    return;
  }
  const shown = new Set(columns.flatMap(({ mark }) => mark ?? []));
  if (shown.size === 0 && findings.options.dateOrder === "mdy") shown.add(".");
  for (const column of columns.filter(({ mark }) => mark === undefined)) {
    const open = column.numbers.find(
      ({ withPoint, withComma }) => withPoint?.plain !== withComma?.plain,
    );
    if (!open) continue;
    column.mark = markFor(column, open, [...shown], hints);
    if (column.mark !== undefined) continue;
    const { text, line, withPoint, withComma } = open;
    const field = column.column.name;
    const reason = `the field "${field}" holds ${excerpt(text)}, which may be ${Number(withPoint?.plain)} or ${Number(withComma?.plain)}`;
    const hint =
      "Say which, with --decimal-point for the first or --decimal-comma for the second (decimalComma).";
    findings.noteAmbiguity("BAD_VALUE", reason, { line, field, hint });
  }
}

function markFor(
  { numbers }: NumberColumn,
  open: Reading,
  shown: readonly DecimalMark[],
  { separator, hasDottedDates }: LocaleHints,
): DecimalMark | undefined {
  if (shown.length > 1) return undefined;
  // Commas between the fields speak against a decimal comma in one of them.
  if (shown.length === 1) {
    return open.isPlain && shown[0] === "," && separator === "," ? undefined : shown[0];
  }
  if (open.isPlain) {
    return separator === ";" || (hasDottedDates && separator !== ",") ? undefined : ".";
  }
  if (open.text.includes(".")) return undefined;

  // Beside `950`, a program that writes three decimals would have written `950,000`.
  const hasWhole = numbers.some(({ text }) => /^-?\d{1,3}$/.test(text));
  const hasLastZero = numbers.some(({ text }) => /,\d\d0$/.test(text));
  return hasWhole && (separator === "," || hasLastZero) ? "." : undefined;
}
