import { fixedDecimal, generalDecimal, scientificDecimal, shortestDecimal } from "./decimal.js";
import { isInt, toBigInt, toDouble } from "./numbers.js";
import type { Numeric } from "./value.js";

export type NumberFormat = (number: Numeric) => string;

interface Conversion {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly letter: string;
}

const FORMAT = /^((?:[^%]|%%)*)%([-+ 0#']*)(\d{0,4})(?:\.(\d{0,4}))?l{0,2}([dxXobeEfFgG])(.*)$/s;
const RADIXES: Partial<Record<string, number>> = { d: 10, x: 16, X: 16, o: 8, b: 2 };

/** Compiles a C or Go format such as `%08.3lf`, or gives nothing if it is not one. */
export function compileNumberFormat(format: string): NumberFormat | undefined {
  const match = FORMAT.exec(format);
  if (!match) return undefined;
  const [, before, flags, width, , letter, after] = match;
  const precision = match.at(4) === undefined ? undefined : Number(match[4]);
  const conversion = { flags, width: Number(width), precision, letter };
  const [prefix, suffix] = [before, after].map((text) => text.replaceAll("%%", "%"));
  return (number) => prefix + convert(number, conversion) + suffix;
}

function convert(number: Numeric, conversion: Conversion): string {
  const double = toDouble(number);
  if (!Number.isFinite(double)) return shortestDecimal(double).padStart(conversion.width);
  const radix = RADIXES[conversion.letter];
  if (radix === undefined) {
    const isNegative = double < 0 || Object.is(double, -0);
    return pad(isNegative, floatDigits(Math.abs(double), conversion), conversion);
  }
  const whole = isInt(number) ? toBigInt(number) : BigInt(Math.trunc(double));
  const isNegative = radix === 10 && whole < 0n;
  const digits = (isNegative ? -whole : BigInt.asUintN(64, whole)).toString(radix);
  return pad(isNegative, digits.padStart(conversion.precision ?? 0, "0"), conversion);
}

function floatDigits(size: number, { letter, precision }: Conversion): string {
  switch (letter.toLowerCase()) {
    case "e":
      return scientificDecimal(size, precision ?? 6);
    case "g":
      return generalDecimal(size, precision);
    default:
      return fixedDecimal(size, precision ?? 6);
  }
}

function pad(isNegative: boolean, digits: string, { flags, width, letter }: Conversion): string {
  const sign = isNegative ? "-" : (["+", " "].find((flag) => flags.includes(flag)) ?? "");
  const cased = letter < "a" ? digits.toUpperCase() : digits;
  if (flags.includes("-")) return (sign + cased).padEnd(width);
  if (flags.includes("0")) return sign + cased.padStart(width - sign.length, "0");
  return (sign + cased).padStart(width);
}
