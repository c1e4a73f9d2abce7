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

const columnType = type.choice(["string", "int", "float", "boolean"]);
type ColumnType = ReturnType<typeof columnType.check>;

export const columnTypes: OptionType<
  Readonly<Record<string, ColumnType>>,
  ReadonlyMap<string, ColumnType>
> = {
  placeholder: "a=int,b=string",
  parse(word) {
    const pairs = word.split(",").map((pair) => {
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

const WITH_COMMA = /^[-+]?(?:\d+|[1-9]\d{0,2}(?:[. \u00a0\u202f']\d{3})+),\d+(?:[eE][-+]?\d+)?$/;

/** Three groups would take in IP addresses. */
const GROUPED_INT = /^-?[1-9]\d{0,2}(?:\.\d{3}){1,2}$/;

/** Each gives nothing for text that does not fit. */
const CONVERSIONS: Record<ColumnType, (text: string) => Value> = {
  string: (text) => text,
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

export interface TypeRules {
  readonly types: ReadonlyMap<string, ColumnType> | undefined;
  readonly decimalComma: boolean;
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
  apply(row: Row): { field: string; reason: string } | undefined {
    const types = this.typesOf(row.shape);
    const changes: [number, Value][] = [];
    for (let position = 0; position < types.length; position++) {
      const wanted = types[position];
      const value = wanted ? this.pinned(row, position, wanted) : this.unpinned(row, position);
      if (value !== undefined) changes.push([position, value]);
      else if (wanted) {
        const field = row.shape.nameAt(position);
        const held = excerpt(row.textAt(position));
        return { field, reason: `the field "${field}" holds ${held}, which is no ${wanted}` };
      }
    }
    for (const [position, value] of changes) row.setAt(position, value);
    return undefined;
  }

  private pinned(row: Row, position: number, wanted: ColumnType): Value {
    const value = row.valueAt(position);
    if (isEmpty(value)) return value;
    if (isCollection(value)) return undefined;
    const respelt = wanted === "string" ? undefined : this.withPoint(row, position);
    return CONVERSIONS[wanted](respelt ?? row.textAt(position));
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
    if (!WITH_COMMA.test(text) && !GROUPED_INT.test(text)) return undefined;
    return text.replace(/[.\s']/g, "").replace(",", ".");
  }
}

/** In a column of numbers, spaces around them and leading zeros mean nothing. */
function numberOf(text: string): Numeric | undefined {
  const value = infer(text.trim().replace(/^([-+]?)0+(?=\d)/, "$1"));
  return isNumeric(value) ? value : undefined;
}
