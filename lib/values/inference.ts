import { MINUS, NINE, PLUS, POINT, ZERO } from "./characters.js";
import { EXACT_DIGITS, POWERS_OF_TEN } from "./doubles.js";
import { int, isInt, isNumeric, magnitude, MAX_INT, MIN_INT, toDouble } from "./numbers.js";
import { scalarText } from "./scalar-text.js";
import { Numeral, type Numeric, type Value } from "./value.js";

/**
 * Gives a stretch of text its type. A number comes back as a primitive only if writing that
 * primitive gives the same text again.
 */
export type Inference = (text: string, start: number, end: number) => Value;

const DECIMAL_INT = /^[-+]?\d+$/;
const LEADING_ZERO_INT = /^([-+]?)0(\d+)$/;
const PREFIXED_INT = /^([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+)$/i;
const DECIMAL_FLOAT = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** Miller's inference. Short, ordinary decimals are read in place, without cutting out a string. */
export function inferSlice(text: string, start: number, end: number): Numeric | string {
  if (start === end) return "";
  const lead = text.charCodeAt(start);
  if (lead > NINE || lead < PLUS) return text.slice(start, end);

  const first = lead === MINUS ? start + 1 : start;
  let digits = 0;
  let point = end;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) digits = digits * 10 + (code - ZERO);
    else if (code === POINT && point === end) point = at;
    else return inferAnySpelling(text.slice(start, end));
  }

  const isOrdinary =
    end - first <= EXACT_DIGITS &&
    point > first &&
    point !== end - 1 &&
    (point === first + 1 || text.charCodeAt(first) !== ZERO) &&
    (lead !== MINUS || digits !== 0);
  if (!isOrdinary) return inferAnySpelling(text.slice(start, end));

  const signed = lead === MINUS ? -digits : digits;
  if (point === end) return signed;
  const value = signed / POWERS_OF_TEN[end - point - 1];
  const endsInZero = text.charCodeAt(end - 1) === ZERO;
  return endsInZero ? new Numeral(value, true, text.slice(start, end)) : value;
}

export function infer(text: string): Numeric | string {
  return inferSlice(text, 0, text.length);
}

/** Infers the type of any text. `inferSlice` is a fast path that falls back on this. */
export function inferAnySpelling(text: string): Numeric | string {
  if (DECIMAL_INT.test(text)) return LEADING_ZERO_INT.test(text) ? text : decimalInt(text);
  if (DECIMAL_FLOAT.test(text)) return new Numeral(Number(text), true, text);
  const prefixed = PREFIXED_INT.exec(text);
  return prefixed ? bitPattern(text, prefixed[1], prefixed[2]) : text;
}

function decimalInt(text: string): Numeric {
  const fitsPerhaps = text.length <= String(MIN_INT).length;
  const exact = fitsPerhaps ? BigInt(text) : undefined;
  if (exact === undefined || exact > MAX_INT || exact < MIN_INT) {
    // Such digits are an id more often than an amount, so they go out as the text that they are.
    return new Numeral(Number(text), true, text, true);
  }
  return String(exact) === text ? int(exact) : new Numeral(int(exact), false, text);
}

/** Sixty-four bits are read as two's complement, so `0xffffffffffffffff` is -1. */
function bitPattern(text: string, sign: string, literal: string): Numeric | string {
  const bits = BigInt(literal);
  if (bits !== BigInt.asUintN(64, bits)) return text;
  return new Numeral(int(BigInt.asIntN(64, sign === "-" ? -bits : bits)), false, text);
}

export interface InferenceRules {
  readonly infer: boolean;
  readonly octal?: boolean;
  readonly intsAsFloats?: boolean;
}

const inferNothing: Inference = (text, start, end) => text.slice(start, end);

function inferOctal(text: string, start: number, end: number): Numeric | string {
  const value = inferSlice(text, start, end);
  return typeof value === "string" ? leadingZeroInt(value) : value;
}

function withIntsAsFloats(inference: Inference): Inference {
  return (text, start, end) => {
    const value = inference(text, start, end);
    if (!isNumeric(value) || !isInt(value)) return value;
    return new Numeral(toDouble(value), true, scalarText(value));
  };
}

function keepingLongInts(inference: Inference): Inference {
  return (text, start, end) => {
    const value = inference(text, start, end);
    const isLongInt = end - start > EXACT_DIGITS && value instanceof Numeral && value.isString;
    return isLongInt ? new Numeral(value.value, true, value.text) : value;
  };
}

const inferFloats = withIntsAsFloats(inferSlice);
const inferOctalFloats = withIntsAsFloats(inferOctal);
export const inferNumberSlice = keepingLongInts(inferSlice);

const TYPED_AS_NUMBERS = new Map<Inference, Inference>([
  [inferSlice, inferNumberSlice],
  ...[inferNothing, inferOctal, inferFloats, inferOctalFloats].map(
    (inference) => [inference, keepingLongInts(inference)] as const,
  ),
]);

/** Every inference that the options can ask for. Rows that are packed name theirs by its index. */
export const INFERENCES: readonly Inference[] = [...TYPED_AS_NUMBERS].flat();

export function inferenceFor({ infer, octal, intsAsFloats }: InferenceRules): Inference {
  if (!infer) return inferNothing;
  if (intsAsFloats) return octal ? inferOctalFloats : inferFloats;
  return octal ? inferOctal : inferSlice;
}

/**
 * An inference for JSON and other formats that mark numbers. Digits past 64 bits are then written
 * as a number again, not as a string.
 */
export function typedAsNumbers(inference: Inference): Inference {
  return TYPED_AS_NUMBERS.get(inference) ?? keepingLongInts(inference);
}

/** `0377` is octal, and `089`, which cannot be, is decimal. */
function leadingZeroInt(text: string): Numeric | string {
  const match = LEADING_ZERO_INT.exec(text);
  if (!match) return text;
  const [, sign, digits] = match;
  if (!/[89]/.test(digits)) return bitPattern(text, sign, `0o${digits}`);
  const number = decimalInt(sign + digits.replace(/^0+/, ""));
  return new Numeral(magnitude(number), !isInt(number), text);
}
