import { generalDecimal, shortestDecimal } from "../values/decimal.js";
import { isInt, magnitude, toDouble } from "../values/numbers.js";
import { fixedDigits, scientificDigits } from "./rounded-digits.js";
import { scalarText } from "../values/scalar-text.js";
import { characterCount } from "./text.js";
import { sliceCharacters } from "./text-edits.js";
import type { Numeric } from "../values/value.js";

export type NumberFormat = (number: Numeric) => string;
export type TextFormat = (text: string) => string;

/** The one `%` part of a format, and the text around it. */
interface Conversion {
  readonly prefix: string;
  readonly suffix: string;
  readonly letter: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** What stands before a number that is not negative. */
  readonly plusSign: string;
  readonly alignsLeft: boolean;
  readonly padsWithZeros: boolean;
  readonly groupsThousands: boolean;
  readonly showsRadix: boolean;
}

const FORMAT =
  /^((?:[^%]|%%)*)%([-+ 0#']*)([1-9]\d{0,3})?(?:\.(\d{0,4}))?(_?)l{0,2}([a-zA-Z])((?:[^%]|%%)*)$/;

const RADIXES: Partial<Record<string, number>> = { d: 10, i: 10, u: 10, x: 16, o: 8, b: 2 };
const RADIX_MARKS: Partial<Record<string, string>> = { x: "0x", X: "0X", o: "0", b: "0b" };

const FLOAT_DIGITS: Partial<Record<string, (size: number, precision?: number) => string>> = {
  e: (size, precision = 6) => scientificDigits(size, precision),
  f: (size, precision = 6) => fixedDigits(size, precision),
  g: generalDecimal,
};

/** Compiles a C or Go format such as `%08.3lf`, or gives nothing if it is not one. */
export function compileNumberFormat(format: string): NumberFormat | undefined {
  const conversion = parseFormat(format);
  if (!conversion) return undefined;
  const { prefix, suffix, letter } = conversion;
  if (isForText(letter)) return (number) => formatText(scalarText(number), conversion);

  const convert = floatFormat(conversion) ?? integerFormat(conversion);
  if (!convert) return undefined;
  return (number) => {
    const double = toDouble(number);
    const text = Number.isFinite(double)
      ? convert(number)
      : align(shortestDecimal(double), conversion, " ");
    return prefix + text + suffix;
  };
}

/** Compiles a format such as `[%-8s]`, or gives nothing if it is not one. */
export function compileTextFormat(format: string): TextFormat | undefined {
  const conversion = parseFormat(format);
  if (!conversion || !isForText(conversion.letter)) return undefined;
  return (text) => formatText(text, conversion);
}

function parseFormat(format: string): Conversion | undefined {
  const match = FORMAT.exec(format);
  if (!match) return undefined;
  const [, before, flags, , , underscore, letter, after] = match;
  return {
    prefix: before.replaceAll("%%", "%"),
    suffix: after.replaceAll("%%", "%"),
    letter,
    width: Number(match.at(3) ?? 0),
    precision: match.at(4) === undefined ? undefined : Number(match[4]),
    plusSign: ["+", " "].find((flag) => flags.includes(flag)) ?? "",
    alignsLeft: flags.includes("-"),
    padsWithZeros: flags.includes("0") && !flags.includes("-"),
    groupsThousands: underscore !== "" || flags.includes("'"),
    showsRadix: flags.includes("#"),
  };
}

function isForText(letter: string): boolean {
  return letter === "s" || letter === "v";
}

function formatText(text: string, conversion: Conversion): string {
  const { prefix, suffix, precision, padsWithZeros } = conversion;
  const cut = precision === undefined ? text : sliceCharacters(text, 0, precision);
  return prefix + align(cut, conversion, padsWithZeros ? "0" : " ") + suffix;
}

function floatFormat(conversion: Conversion): NumberFormat | undefined {
  const { letter, precision, width, plusSign, padsWithZeros } = conversion;
  const digitsOf = FLOAT_DIGITS[letter.toLowerCase()];
  if (!digitsOf) return undefined;
  return (number) => {
    const double = toDouble(number);
    const sign = double < 0 || Object.is(double, -0) ? "-" : plusSign;
    const digits = dress(digitsOf(Math.abs(double), precision), conversion);
    const padded = padsWithZeros ? digits.padStart(width - sign.length, "0") : digits;
    return align(sign + padded, conversion, " ");
  };
}

/** A float loses its fraction. As in Go, a negative number has a minus sign in every radix. */
function integerFormat(conversion: Conversion): NumberFormat | undefined {
  const { letter, precision, width, plusSign, padsWithZeros, showsRadix } = conversion;
  const radix = RADIXES[letter === "X" ? "x" : letter];
  if (radix === undefined) return undefined;
  const mark = showsRadix ? (RADIX_MARKS[letter] ?? "") : "";
  return (number) => {
    const whole = isInt(number) ? magnitude(number) : BigInt(Math.trunc(toDouble(number)));
    const sign = whole < 0 ? "-" : plusSign;
    const digits = dress((whole < 0 ? -whole : whole).toString(radix), conversion);
    const fewestDigits = precision ?? (padsWithZeros ? width - sign.length : 0);
    return align(sign + mark + digits.padStart(fewestDigits, "0"), conversion, " ");
  };
}

function dress(digits: string, { letter, groupsThousands }: Conversion): string {
  const cased = letter < "a" ? digits.toUpperCase() : digits;
  if (!groupsThousands) return cased;
  return cased.replace(/^\d+/, (whole) => whole.replace(/\B(?=(?:\d{3})+$)/g, ","));
}

function align(text: string, { width, alignsLeft }: Conversion, filler: string): string {
  if (width === 0) return text;
  const padding = filler.repeat(Math.max(width - characterCount(text), 0));
  return alignsLeft ? text + padding : padding + text;
}
