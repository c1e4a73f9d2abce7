// From millrace's values to what a column stores. No conversion drops or rounds anything.
import type { DataType, Field, ScalarType } from "../../records/data-type.js";
import { jsonText } from "../../text/json-text.js";
import { textOf } from "../../text/text.js";
import { detachText } from "../../values/detach.js";
import { infer } from "../../values/inference.js";
import { isLongInt, isNumeric, magnitude } from "../../values/numbers.js";
import { isCollection, Numeral, type Numeric, type Value } from "../../values/value.js";
import { holdsDigits, unscaledOf } from "./decimals.js";
import { intervalBytes } from "./intervals.js";
import { dayOf, timeCountOf, timestampCountOf } from "./times.js";

/**
 * A value as the encoding packages take it. What is stored in 64 bits or more is a bigint, a map is
 * an array of pairs, and a struct is an object.
 */
export type Stored =
  null | boolean | number | bigint | string | Buffer | Stored[] | { [name: string]: Stored };

/** Gives nothing for a value that does not fit. */
export type Conversion = (value: Value) => Stored | undefined;

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;
const MAX_HALF_FLOAT = 65_504;

/** An empty field is null, except in a column that can hold empty text. */
export function conversionTo(type: DataType): Conversion {
  const convert = conversionOfPresent(type);
  const holdsText = type.kind === "string" || type.kind === "json";
  return (value) => {
    const isMissing = value === null || value === undefined || (value === "" && !holdsText);
    return isMissing ? null : convert(value);
  };
}

/** As `conversionTo`, for a type that the user chose: text may spell a number or a boolean. */
export function conversionFromText(type: DataType): Conversion {
  const convert = conversionTo(type);
  if (type.kind === "string") {
    return (value) => convert(isCollection(value) ? oneLine(value) : value);
  }
  if (type.kind === "boolean") {
    return (value) => {
      const isSpelt = typeof value === "string" && /^(?:true|false)$/i.test(value);
      return convert(isSpelt ? value.toLowerCase() === "true" : value);
    };
  }
  if (type.kind !== "int" && type.kind !== "float" && type.kind !== "decimal") return convert;
  return (value) => convert(typeof value === "string" ? infer(value) : value);
}

/** The double that is the same number, if there is one. */
export function exactDouble(number: Numeric): number | undefined {
  if (typeof number === "number") return number;
  const exact = magnitude(number);
  const double = Number(exact);
  if (typeof exact === "bigint") return BigInt(double) === exact ? double : undefined;
  const { text, isFloat } = number as Numeral;
  return !isFloat || text === undefined || holdsDigits(double, text) ? double : undefined;
}

function conversionOfPresent(type: DataType): Conversion {
  switch (type.kind) {
    case "list": {
      const convert = conversionTo(type.item);
      return (value) => (Array.isArray(value) ? allOrNothing(value.map(convert)) : undefined);
    }
    case "map":
      return mapConversion(type.key, type.value);
    case "struct":
      return structConversion(type.fields);
    default:
      return scalarConversion(type);
  }
}

function scalarConversion(type: ScalarType): Conversion {
  switch (type.kind) {
    case "null":
      return () => undefined;
    case "boolean":
      return (value) => (typeof value === "boolean" ? value : undefined);
    case "int":
      return integerConversion(type.bits, type.isSigned);
    case "duration":
      return integerConversion(64, true);
    case "float":
      return (value) => (isNumeric(value) ? floatOf(value, type.bits) : undefined);
    case "decimal":
      return (value) =>
        isNumeric(value) ? unscaledOf(textOf(value), type.precision, type.scale) : undefined;
    case "string":
      return (value) => (isCollection(value) ? undefined : detachText(textOf(value)));
    case "json":
      return (value) => detachText(oneLine(value));
    case "bytes":
      return (value) =>
        Buffer.isBuffer(value) && value.length === (type.length ?? value.length)
          ? value
          : undefined;
    case "uuid":
      return ofText((text) =>
        UUID.test(text) ? Buffer.from(text.replaceAll("-", ""), "hex") : undefined,
      );
    case "date":
      return ofText((text) => {
        const day = dayOf(text);
        return day !== undefined && day === (day | 0) ? day : undefined;
      });
    case "time":
      return ofText((text) => {
        const count = timeCountOf(text, type.unit);
        return count !== undefined && type.unit <= 3 ? Number(count) : count;
      });
    case "timestamp":
      return ofText((text) => timestampCountOf(text, type.unit, type.zone !== undefined));
    case "interval":
      return (value) => intervalBytes(value, type.layout);
  }
}

function ofText(convert: (text: string) => Stored | undefined): Conversion {
  return (value) => (typeof value === "string" ? convert(value) : undefined);
}

function oneLine(value: Value): string {
  return jsonText(value, { multiline: false });
}

function integerConversion(bits: number, isSigned: boolean): Conversion {
  const least = isSigned ? -(2 ** (bits - 1)) : 0;
  const limit = 2 ** (isSigned ? bits - 1 : bits);
  return (value) => {
    const integer = isNumeric(value) ? integerOf(value) : undefined;
    if (integer === undefined || integer < least || integer >= limit) return undefined;
    return bits === 64 ? BigInt(integer) : Number(integer);
  };
}

function integerOf(number: Numeric): number | bigint | undefined {
  if (number instanceof Numeral && isLongInt(number)) return BigInt(textOf(number));
  const exact = magnitude(number);
  if (typeof exact === "bigint") return exact;
  return Number.isSafeInteger(exact) ? exactDouble(number) : undefined;
}

function floatOf(number: Numeric, bits: number): number | undefined {
  const double = exactDouble(number);
  if (double === undefined || bits === 64 || !Number.isFinite(double)) return double;
  if (bits === 32) return Math.fround(double) === double ? double : undefined;
  const size = Math.abs(double);
  const step = 2 ** (Math.max(Math.floor(Math.log2(size)), -14) - 10);
  return size <= MAX_HALF_FLOAT && size % step === 0 ? double : undefined;
}

function mapConversion(keyType: DataType, valueType: DataType): Conversion {
  const fromText = conversionFromText(keyType);
  const convertValue = conversionTo(valueType);
  // The keys of a map are text in millrace, whatever type they have in a column.
  const convertKey = (key: string): Stored | undefined =>
    fromText(keyType.kind === "bytes" ? Buffer.from(key, "hex") : key) ?? undefined;
  return (value) => {
    if (!(value instanceof Map)) return undefined;
    if (keyType.kind === "bytes" && ![...value.keys()].every(isHex)) return undefined;
    const pairs = [...value].map(([key, inner]) =>
      allOrNothing([convertKey(key), convertValue(inner)]),
    );
    return allOrNothing(pairs);
  };
}

function isHex(text: string): boolean {
  return text.length % 2 === 0 && /^[\da-f]*$/.test(text);
}

function structConversion(fields: readonly Field[]): Conversion {
  const conversions = new Map(fields.map(({ name, type }) => [name, conversionTo(type)]));
  return (value) => {
    if (!(value instanceof Map)) return undefined;
    // Without a prototype, a missing field such as `constructor` reads as missing.
    const struct = Object.create(null) as Record<string, Stored>;
    for (const [name, inner] of value) {
      const stored = conversions.get(name)?.(inner);
      if (stored === undefined) return undefined;
      struct[name] = stored;
    }
    return struct;
  };
}

function allOrNothing(items: (Stored | undefined)[]): Stored[] | undefined {
  return items.every((item) => item !== undefined) ? items : undefined;
}
