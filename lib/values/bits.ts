// Ints as 64 bits in two's complement.
import { isFloat, isInt, isNumeric, toBigInt, toDouble } from "./numbers.js";
import { refuse, SKIP_ABSENT, withNonNumber, withOneNonNumber } from "./operands.js";
import type { Numeric, Value } from "./value.js";
import { wrap } from "./wrapping.js";

const WORD_SIZE = 64;

function bitwise(
  operator: string,
  onInts: (a: Numeric, b: Numeric) => Numeric,
): (a: Value, b: Value) => Value {
  return (a, b) => {
    if ((isFloat(a) || isFloat(b)) && a !== "" && b !== "") return refuse(operator, a, b);
    if (!isNumeric(a) || !isNumeric(b)) return withNonNumber(operator, a, b, SKIP_ABSENT);
    return onInts(a, b);
  };
}

/** JavaScript's own bit operators on numbers work on 32 bits. */
function fits32(integer: Numeric): boolean {
  const double = toDouble(integer);
  return double === (double | 0);
}

export const bitAnd = bitwise("&", (a, b) =>
  fits32(a) && fits32(b) ? toDouble(a) & toDouble(b) : wrap(toBigInt(a) & toBigInt(b)),
);

export const bitOr = bitwise("|", (a, b) =>
  fits32(a) && fits32(b) ? toDouble(a) | toDouble(b) : wrap(toBigInt(a) | toBigInt(b)),
);

export const bitXor = bitwise("^", (a, b) =>
  fits32(a) && fits32(b) ? toDouble(a) ^ toDouble(b) : wrap(toBigInt(a) ^ toBigInt(b)),
);

/** A count is unsigned, so a negative one shifts all bits out. */
function places(count: Numeric): number {
  const double = toDouble(count);
  return double < 0 || double > WORD_SIZE ? WORD_SIZE : double;
}

export const shiftLeft = bitwise("<<", (a, count) => {
  const product = toDouble(a) * 2 ** places(count);
  return Number.isSafeInteger(product) ? product : wrap(toBigInt(a) << BigInt(places(count)));
});

export const shiftRight = bitwise(">>", signedShift);

export const shiftRightUnsigned = bitwise(">>>", (a, count) =>
  toDouble(a) >= 0 ? signedShift(a, count) : wrap(unsigned(a) >> BigInt(places(count))),
);

function signedShift(a: Numeric, count: Numeric): Numeric {
  const double = toDouble(a);
  if (Number.isSafeInteger(double)) return Math.floor(double / 2 ** places(count));
  return wrap(toBigInt(a) >> BigInt(places(count)));
}

export function bitNot(value: Value): Value {
  return isInt(value) ? bitXor(value, -1) : withOneNonNumber("~", value);
}

export function bitCount(value: Value): Value {
  if (!isNumeric(value) || !isInt(value)) return withOneNonNumber("bitcount", value);
  return unsignedDigits(value, 2).replaceAll("0", "").length;
}

/** The digits of an int's bits, so that -1 is `ffffffffffffffff` in radix 16. */
export function unsignedDigits(integer: Numeric, radix: number): string {
  const double = toDouble(integer);
  return (double >= 0 && Number.isSafeInteger(double) ? double : unsigned(integer)).toString(radix);
}

function unsigned(integer: Numeric): bigint {
  return BigInt.asUintN(WORD_SIZE, toBigInt(integer));
}
