// The XML of one cell, from the attribute after its reference to its end.
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import type { Row } from "../../records/row.js";
import { textOf } from "../../text/text.js";
import { EXACT_DIGITS } from "../../values/doubles.js";
import { isInt } from "../../values/numbers.js";
import { isEmpty, Numeral, type Value } from "../../values/value.js";
import { declaredTypeAt } from "../columnar/column-builder.js";
import { exactDouble } from "../columnar/conversions.js";
import { significantDigits } from "../columnar/decimals.js";
import { isPlainNumber } from "../columnar/infer-type.js";
import { checkUtf8 } from "../core/binary/utf8-check.js";
import { asXml } from "./cell-text.js";
import { MAX_CELL_LENGTH } from "./columns.js";
import { serialOf } from "./dates.js";
import { type StyleName, styleNumber } from "./workbook-parts.js";

const LEAST_LONG_INTEGER = 1e11;
const LEAST_INEXACT_INTEGER = 10 ** EXACT_DIGITS;

/** Excel takes smaller numbers for zero. */
const LEAST_NORMAL = 2 ** -1022;

/** Gives nothing for an empty field, which needs no cell. */
export function cellAt(row: Row, position: number): string | undefined {
  const value = row.valueAt(position);
  if (isEmpty(value)) return undefined;
  if (typeof value === "boolean") return `${styleOf("boolean")} t="b"><v>${Number(value)}</v></c>`;
  const number = excelNumber(value, row, position);
  if (number !== undefined) {
    const isLong = Math.abs(number) >= LEAST_LONG_INTEGER && isInt(value);
    return numberCell(number, isLong ? "longInteger" : undefined);
  }
  const text = textOf(value);
  const type = declaredTypeAt(row, position);
  const date = type && serialOf(text, type);
  if (date) return numberCell(date.serial, date.style);
  return textCell(
    text,
    row.shape.nameAt(position),
    text.startsWith("=") ? "formulaLike" : undefined,
  );
}

export function textCell(text: string, field: string, style?: StyleName): string {
  checkUtf8(text, field);
  if (text.length > MAX_CELL_LENGTH) {
    const reason = `the field ${excerpt(field)} has ${text.length} characters, and a cell of Excel holds ${MAX_CELL_LENGTH}`;
    const hint = "Shorten it with the function truncate, or write another format.";
    throw new MillraceError("LIMIT_EXCEEDED", reason, { field, hint });
  }
  const space = /^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : "";
  return `${styleOf(style)} t="inlineStr"><is><t${space}>${asXml(text)}</t></is></c>`;
}

/** Whether the XML of a cell is that of text, which stands at the left of its column. */
export function isTextCell(cell: string): boolean {
  return cell.endsWith("</is></c>");
}

function numberCell(number: number, style: StyleName | undefined): string {
  return `${styleOf(style)}><v>${number}</v></c>`;
}

function styleOf(style: StyleName | undefined): string {
  return style ? ` s="${styleNumber(style)}"` : "";
}

/** A double is stored whole, but Excel shows only fifteen digits of an integer or an exact decimal. */
function excelNumber(value: Value, row: Row, position: number): number | undefined {
  const double = isPlainNumber(value) ? exactDouble(value) : undefined;
  if (double === undefined || !Number.isFinite(double)) return undefined;
  const size = Math.abs(double);
  if (size > 0 && size < LEAST_NORMAL) return undefined;
  if (isInt(value)) return size < LEAST_INEXACT_INTEGER ? double : undefined;
  const isDecimal = value instanceof Numeral && declaredTypeAt(row, position)?.kind === "decimal";
  return isDecimal && significantDigits(textOf(value)).length > EXACT_DIGITS ? undefined : double;
}
