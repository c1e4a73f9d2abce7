// The options `types` and `decimalComma`, which overrule the inference of values.
import { excerpt } from "../../../errors/millrace-error.js";
import { isRecord } from "../../../records/plain-values.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import * as type from "../../../options/option-types.js";
import type { OptionType } from "../../../options/options.js";
import { infer, type Inference } from "../../../values/inference.js";
import { JSON_NUMBER } from "../../../text/json-text.js";
import { float, isInt, isNumeric, toDouble, withoutSpelling } from "../../../values/numbers.js";
import { isCollection, isEmpty, Numeral, type Numeric, type Value } from "../../../values/value.js";
import { type DateOrder, readDate, readDateNumber } from "./date-spelling.js";
import { isNullMarker } from "./null-markers.js";
import { type DecimalMark, readNumber } from "./number-spelling.js";

const COLUMN_TYPES = [
  "string",
  "int",
  "float",
  "boolean",
  "date",
  "number",
  "decimal-comma",
] as const;
const columnType = type.choice(COLUMN_TYPES);
export type ColumnType = ReturnType<typeof columnType.check>;

export const columnTypes: OptionType<
  Readonly<Record<string, ColumnType>>,
  ReadonlyMap<string, ColumnType>
> = {
  placeholder: "a=int,b=string",
  parse(word) {
    // A name may hold a comma, so pairs are split only at a comma that follows a type.
    const pairs = word.split(/(?<==[a-z-]+),/).map((pair) => {
      const at = pair.lastIndexOf("=");
      if (at < 0) throw type.mustBe("pairs such as code=string,n=int", word);
      return [pair.slice(0, at), columnType.parse(pair.slice(at + 1))] as const;
    });
    return Object.fromEntries(pairs);
  },
  check(value) {
    if (!isRecord(value)) {
      throw type.mustBe('an object such as { code: "string" }', value);
    }
    return new Map(Object.entries(value).map(([name, kind]) => [name, columnType.check(kind)]));
  },
};

export const EITHER_ORDER = "which may have the day first or the month first";
export const DATE_ORDER_HINT = "Say which, with --date-order dmy or --date-order mdy (dateOrder).";

const WITH_COMMA = /^[-+]?(?:\d+|[1-9]\d{0,2}(?:[. \u00a0\u202f']\d{3})+),\d+(?:[eE][-+]?\d+)?$/;

/**
 * An int with points between its thousands. Three such groups are not allowed, since IP addresses
 * would match.
 */
const GROUPED_INT = /^-?[1-9]\d{0,2}(?:\.\d{3}){1,2}$/;

/** Each gives nothing for text that does not fit. */
const CONVERSIONS: Record<"int" | "float" | "boolean", (text: string) => Value> = {
  int(text) {
    const number = numberOf(text);
    return number !== undefined && isInt(number) ? withoutSpelling(number) : undefined;
  },
  float(text) {
    const number = numberOf(text);
    if (number === undefined) return undefined;
    const double = toDouble(number);
    return JSON_NUMBER.test(text) ? new Numeral(double, true, text) : float(double);
  },
  boolean: (text) => (/^(?:true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined),
};

/** Why a row is refused. */
export interface Misfit {
  readonly field?: string;
  readonly reason: string;
  readonly hint?: string;
}

export interface TypeRules {
  readonly types: ReadonlyMap<string, ColumnType> | undefined;
  readonly decimalComma: boolean;
  readonly dateOrder: DateOrder | undefined;
  readonly inference: Inference;
  /** The format tells numbers from strings itself, as JSON does. */
  readonly isTyped: boolean;
}

export class ColumnTypes {
  private readonly typesOf: (shape: Shape) => (ColumnType | undefined)[];

  constructor(private readonly rules: TypeRules) {
    this.typesOf = perShape((shape) => shape.names.map((name) => rules.types?.get(name)));
  }

  /** Converts the fields of a row, or tells of the first that does not fit. */
  apply(row: Row): Misfit | undefined {
    const types = this.typesOf(row.shape);
    const changes: [number, Value][] = [];
    for (let position = 0; position < types.length; position++) {
      const wanted = types[position];
      const value = wanted ? this.pinned(row, position, wanted) : this.unpinned(row, position);
      if (value !== undefined) changes.push([position, value]);
      else if (wanted) return this.misfit(row.shape.nameAt(position), row.textAt(position), wanted);
    }
    for (const [position, value] of changes) row.setAt(position, value);
    return undefined;
  }

  private pinned(row: Row, position: number, wanted: ColumnType): Value {
    const value = row.valueAt(position);
    if (isEmpty(value)) return value;
    if (isCollection(value)) return undefined;
    const text = row.textAt(position);
    if (wanted === "string") return text;
    if (wanted === "date") {
      const readings = readDate(text, this.rules.dateOrder);
      return readings.length === 1 ? readings[0] : readDateNumber(text.trim());
    }
    if (wanted === "number" || wanted === "decimal-comma") {
      const mark = this.markOf(wanted);
      if (isNumeric(value) && (mark === "." || this.rules.isTyped)) {
        // JSON has no spelling for `+5`, and would write it as a string.
        return text.startsWith("+") ? withoutSpelling(value) : value;
      }
      const plain = readNumber(text, mark, row.shape.nameAt(position))?.plain;
      return plain === undefined ? undefined : infer(plain);
    }
    return CONVERSIONS[wanted](this.withPoint(row, position) ?? text);
  }

  private markOf(wanted: ColumnType): DecimalMark {
    return wanted === "decimal-comma" || this.rules.decimalComma ? "," : ".";
  }

  private misfit(field: string, text: string, wanted: ColumnType): Misfit {
    const holds = `the field "${field}" holds ${excerpt(text)}`;
    if (wanted === "date" && readDate(text, this.rules.dateOrder).length > 1) {
      return { field, reason: `${holds}, ${EITHER_ORDER}`, hint: DATE_ORDER_HINT };
    }
    const kind = wanted === "decimal-comma" ? "number with a decimal comma" : wanted;
    return { field, reason: `${holds}, which is no ${kind}`, hint: this.remedy(text, wanted) };
  }

  private remedy(text: string, wanted: ColumnType): string | undefined {
    if (wanted === "boolean" || wanted === "string") return undefined;
    if (isNullMarker(text.trim())) {
      return "If it marks a missing value, use --null-values (nullValues).";
    }
    if (wanted === "date") {
      const { dateOrder } = this.rules;
      const fitsOtherwise = dateOrder !== undefined && readDate(text).length > 0;
      return fitsOtherwise ? `Dates are read by --date-order ${dateOrder} (dateOrder).` : undefined;
    }
    const mark = this.markOf(wanted);
    const spelled = readNumber(text, mark);
    if (spelled) {
      const isPlain = spelled.plain === text.trim();
      return isPlain ? undefined : "The type number takes currency signs and grouped digits.";
    }
    if (mark === ",") {
      return readNumber(text, ".") ? "Numbers are read with a decimal comma here." : undefined;
    }
    return readNumber(text, ",") && "For a decimal comma, use --decimal-comma (decimalComma).";
  }

  private unpinned(row: Row, position: number): Value {
    const text = this.withPoint(row, position);
    const value = text === undefined ? undefined : this.rules.inference(text, 0, text.length);
    return isNumeric(value) ? value : undefined;
  }

  /** The usual spelling of a number that is written with a decimal comma. */
  private withPoint(row: Row, position: number): string | undefined {
    const { decimalComma, isTyped } = this.rules;
    if (!decimalComma) return undefined;
    const text = isTyped ? row.valueAt(position) : row.textAt(position);
    if (typeof text !== "string") return undefined;
    return isRespeltByDecimalComma(text)
      ? text.replace(/[.\s']/g, "").replace(",", ".")
      : undefined;
  }
}

/** Whether the option `decimalComma` changes this text in a field that has no type. */
export function isRespeltByDecimalComma(text: string): boolean {
  return WITH_COMMA.test(text) || GROUPED_INT.test(text);
}

/** In a column of numbers, spaces around them and leading zeros mean nothing. */
function numberOf(text: string): Numeric | undefined {
  const value = infer(text.trim().replace(/^([-+]?)0+(?=\d)/, "$1"));
  return isNumeric(value) ? value : undefined;
}
