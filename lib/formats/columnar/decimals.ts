// Exact decimals, which columns store as an integer and a scale: 1.50 is 150 with a scale of 2.
import { EXACT_DIGITS } from "../../values/doubles.js";
import { inferNumberSlice } from "../../values/inference.js";
import { Numeral, type Value } from "../../values/value.js";

/** No format has decimals with more digits. */
export const MAX_PRECISION = 76;

/** Seventeen digits tell any two doubles apart, and some programs always write that many. */
const DOUBLE_DIGITS = 17;

const DECIMAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;

/** An integer of any size. Past 64 bits it keeps its digits as its spelling. */
export function integerValue(integer: number | bigint): Value {
  if (typeof integer === "number") return integer;
  const digits = String(integer);
  return inferNumberSlice(digits, 0, digits.length);
}

/** A number that is spelt with all its digits. If a double would lose some, it leaves as text. */
export function decimalValue(unscaled: number | bigint, scale: number): Value {
  if (scale === 0) return integerValue(unscaled);
  if (scale < 0) return integerValue(BigInt(unscaled) * 10n ** BigInt(-scale));
  const sign = unscaled < 0 ? "-" : "";
  const digits = String(unscaled)
    .slice(sign.length)
    .padStart(scale + 1, "0");
  const text = `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  const double = Number(text);
  const isLossy =
    digits.length > EXACT_DIGITS && significantDigits(String(double)) !== significantDigits(text);
  return new Numeral(double, true, text, isLossy);
}

/** The integer that stores decimal text, unless that would round or overflow. */
export function unscaledOf(text: string, precision: number, scale: number): bigint | undefined {
  const match = DECIMAL.exec(text);
  if (!match) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  const digits = significantDigits(text);
  if (digits === "") return 0n;
  const zeros = (whole + fraction).replace(/^0+/, "").length - digits.length;
  const shift = Number(exponent) - fraction.length + zeros + scale;
  if (shift < 0 || digits.length + shift > precision) return undefined;
  return BigInt(sign + digits + "0".repeat(shift));
}

/** Whether a double holds all the digits of the text that it was read from. */
export function holdsDigits(double: number, text: string): boolean {
  if (!DECIMAL.test(text)) return true;
  const digits = significantDigits(text);
  if (!Number.isFinite(double) || double === 0) return digits === "";
  if (digits.length <= EXACT_DIGITS) return true;
  if (digits.length > DOUBLE_DIGITS + 2) return false;
  // NumPy writes doubles with nineteen digits.
  const spellings = [String(double), double.toPrecision(digits.length)];
  return spellings.some((spelling) => significantDigits(spelling) === digits);
}

export function significantDigits(text: string): string {
  const digits = text.replace(/e.*/i, "").replace(/\D/g, "").replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}
