import { excerpt } from "../../errors/millrace-error.js";
import { infer } from "../../values/inference.js";
import {
  float,
  int,
  isInt,
  isNumeric,
  magnitude,
  MAX_INT,
  MIN_INT,
  toDouble,
  withoutSpelling,
} from "../../values/numbers.js";
import { isMissing, refuse } from "../../values/operands.js";
import { scalarText } from "../../values/scalar-text.js";
import { stringOf } from "../../text/text-edits.js";
import { bytesToText } from "../../text/utf8.js";
import { ErrorValue, Numeral, type Value } from "../../values/value.js";
import { wrap } from "../../values/wrapping.js";
import { bytesOf, fieldText, integerOf, shownText, withFloatFormat } from "./arguments.js";
import type { Creator, FunctionDefinition } from "./definition.js";

const RADIX_PREFIXES: Partial<Record<string, number>> = { "0x": 16, "0o": 8, "0b": 2 };

function radixOf(value: Value): number | undefined {
  const radix = integerOf(value);
  return radix !== undefined && radix >= 2 && radix <= 36 ? radix : undefined;
}

function badRadix(name: string): ErrorValue {
  return new ErrorValue(`${name} needs a base from 2 to 36`);
}

/** Without a radix the prefix gives it, and a leading zero means octal. */
function parseInteger(text: string, givenRadix?: number): Value {
  const unsigned = text.replace(/^[-+]/, "");
  const prefixRadix = RADIX_PREFIXES[unsigned.slice(0, 2).toLowerCase()];
  const radix = givenRadix ?? prefixRadix ?? (unsigned.startsWith("0") ? 8 : 10);
  const hasPrefix = radix === prefixRadix;
  const size = digitsValue(hasPrefix ? unsigned.slice(2) : unsigned, radix);
  if (size !== undefined) {
    const exact = text.startsWith("-") ? -size : size;
    // With a prefix, 64 bits are two's complement, as in the input.
    if (hasPrefix || (exact >= MIN_INT && exact <= MAX_INT)) return wrap(exact);
  }
  return new ErrorValue(`${excerpt(text)} is not a 64-bit int in base ${radix}`);
}

function digitsValue(digits: string, radix: number): bigint | undefined {
  if (digits === "") return undefined;
  let value = 0n;
  for (const character of digits) {
    const digit = parseInt(character, radix);
    if (Number.isNaN(digit)) return undefined;
    value = value * BigInt(radix) + BigInt(digit);
    if (value >> 64n > 0n) return undefined;
  }
  return value;
}

function toInt(value: Value, base?: Value): Value {
  if (isMissing(value)) return value;
  const radix = radixOf(base);
  const text = base === undefined && isNumeric(value) ? undefined : stringOf(value);
  if (text !== undefined) {
    const isAutomatic = base === undefined || integerOf(base) === 0;
    return isAutomatic || radix !== undefined ? parseInteger(text, radix) : badRadix("int");
  }
  if (typeof value === "boolean") return Number(value);
  if (!isNumeric(value)) return refuse("int", value);
  if (isInt(value)) {
    return value instanceof Numeral && value.isString ? withoutSpelling(value) : value;
  }
  const whole = Math.trunc(toDouble(value));
  if (Number.isSafeInteger(whole)) return whole + 0;
  if (whole >= MIN_INT && whole <= MAX_INT) return int(BigInt(whole));
  return new ErrorValue(`${scalarText(value)} does not fit a 64-bit int`);
}

/** Digits that are worth something else in octal than in decimal, unlike `007`. */
const MISLEADING_OCTAL = /^[-+]?0+[1-7][0-7]+$/;

const toIntWarningOfOctal: Creator = (context) => (value, base) => {
  const result = toInt(value, base);
  const isOctal = typeof value === "string" && base === undefined && MISLEADING_OCTAL.test(value);
  if (isOctal && isNumeric(result)) {
    context.warnOfText("octal", value, {
      reason: `int reads ${excerpt(value)} as the octal number ${scalarText(result)}`,
      hint: "Name the base: int(x, 10) reads decimal digits, and int(x, 8) octal ones.",
    });
  }
  return result;
};

function toFloat(value: Value): Value {
  if (isMissing(value)) return value;
  if (typeof value === "boolean") return float(Number(value));
  if (typeof value === "string") return parseFloatText(value);
  if (!isNumeric(value)) return refuse("float", value);
  return isInt(value) || stringOf(value) !== undefined ? float(toDouble(value)) : value;
}

function parseFloatText(text: string): Value {
  const number = /^[-+]?\d+$/.test(text) ? Number(text) : infer(text);
  if (isNumeric(number)) return float(toDouble(number));
  if (/^[-+]?inf(?:inity)?$/i.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return /^nan$/i.test(text) ? NaN : refuse("float", text);
}

function toBoolean(value: Value): Value {
  if (typeof value === "boolean" || isMissing(value)) return value;
  if (value === "true" || value === "false") return value === "true";
  return isNumeric(value) ? toDouble(value) !== 0 : refuse("boolean", value);
}

function toBase(value: Value, base: Value): Value {
  if (isMissing(value)) return value;
  if (!isNumeric(value) || !isInt(value)) return refuse("to_base", value);
  const radix = radixOf(base);
  return radix === undefined ? badRadix("to_base") : magnitude(value).toString(radix);
}

function fromBase(value: Value, base: Value): Value {
  if (isMissing(value)) return value;
  const text = fieldText(value);
  if (text === undefined) return refuse("from_base", value);
  const radix = radixOf(base);
  return radix === undefined ? badRadix("from_base") : parseInteger(text, radix);
}

function toText(value: Value): string {
  return Buffer.isBuffer(value) ? bytesToText(value) : shownText(value);
}

export const conversionFunctions: FunctionDefinition[] = [
  {
    name: "int",
    class: "conversion",
    arity: [1, 2],
    help: "Makes an int of a float, a boolean or a string. A string is read in the base given second; without one, `0x`, `0b` and `0o` set the base, and a leading zero means octal, which earns a warning.",
    examples: [
      ["int(-3.9)", "-3"],
      ['int("0755")', "493"],
      ['int("0755", 10)', "755"],
    ],
    create: toIntWarningOfOctal,
  },
  {
    name: "float",
    class: "conversion",
    arity: 1,
    help: "Makes a float of an int, a boolean or a string.",
    examples: [['float("2.5e1")', "25"]],
    call: toFloat,
  },
  {
    name: "boolean",
    class: "conversion",
    arity: 1,
    help: 'Makes a boolean of the string "true" or "false", or of a number, which is false only if zero.',
    examples: [['boolean("true")', "true"]],
    call: toBoolean,
  },
  {
    name: "string",
    class: "conversion",
    arity: 1,
    help: "The text of any value. Bytes are read as UTF-8, and a collection becomes JSON.",
    examples: [["string(12)", '"12"']],
    create: (context) => withFloatFormat(context, toText),
  },
  {
    name: "bytes",
    class: "conversion",
    arity: 1,
    help: "The UTF-8 bytes of a string. `string` is the way back.",
    examples: [['strlen(bytes("é"))', "2"]],
    call: (value) => (value === undefined ? value : (bytesOf(value) ?? refuse("bytes", value))),
  },
  {
    name: "to_base",
    class: "conversion",
    arity: 2,
    isExtension: true,
    help: "The digits of an int in a base from 2 to 36, as a string.",
    examples: [["to_base(-255, 16)", '"-ff"']],
    call: toBase,
  },
  {
    name: "from_base",
    class: "conversion",
    arity: 2,
    isExtension: true,
    help: "Reads digits in a base from 2 to 36 as an int, also if they look like a decimal number.",
    examples: [
      ['from_base("zz", 36)', "1295"],
      ["from_base(101, 2)", "5"],
    ],
    call: fromBase,
  },
];
