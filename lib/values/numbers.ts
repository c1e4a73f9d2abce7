import { Numeral, type Numeric, type Value } from "./value.js";

export const MAX_INT = 2n ** 63n - 1n;
export const MIN_INT = -(2n ** 63n);

/** A double as a float, also when it is whole. */
export function float(double: number): Numeric {
  return Number.isSafeInteger(double) ? new Numeral(double, true) : double;
}

/** An exact integer as an int, or as a float once it overflows 64 bits. */
export function int(exact: bigint): number | bigint {
  const double = Number(exact);
  return Number.isSafeInteger(double) || exact > MAX_INT || exact < MIN_INT ? double : exact;
}

export function isNumeric(value: Value): value is Numeric {
  return typeof value === "number" || typeof value === "bigint" || value instanceof Numeral;
}

export function isInt(value: Value): boolean {
  if (typeof value === "number") return Number.isSafeInteger(value);
  return value instanceof Numeral ? !value.isFloat : typeof value === "bigint";
}

export function isFloat(value: Value): boolean {
  if (typeof value === "number") return !Number.isSafeInteger(value);
  return value instanceof Numeral && value.isFloat;
}

/** Digits past 64 bits. They compute as a float, which has lost some of them. */
export function isLongInt({ value, isFloat, text }: Numeral): boolean {
  return isFloat && text !== undefined && Math.abs(Number(value)) >= 2 ** 63 && !/[.e]/i.test(text);
}

/** The magnitude of a number, which `<` and `>` compare exactly. */
export function magnitude(number: Numeric): number | bigint {
  return typeof number === "object" ? number.value : number;
}

export function toDouble(number: Numeric): number {
  return typeof number === "number" ? number : Number(magnitude(number));
}

/** The exact value of an int. */
export function toBigInt(integer: Numeric): bigint {
  return BigInt(magnitude(integer));
}

/** The same number without the spelling that it came with. */
export function withoutSpelling(number: Numeric): Numeric {
  if (typeof number !== "object") return number;
  return number.isFloat ? float(Number(number.value)) : number.value;
}
