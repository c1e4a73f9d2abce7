// `%f` and `%e` by arithmetic on doubles, which is faster than V8's `toFixed` and
// `toExponential`. Wherever that could be a digit off, the exact way is taken.
import { fixedDecimal, scientificDecimal } from "../values/decimal.js";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../values/doubles.js";

/** The same as `fixedDecimal`. */
export function fixedDigits(size: number, places: number): string {
  const rounded = scaledAndRounded(size, places);
  if (rounded === undefined) return fixedDecimal(size, places);
  return withPoint(`${rounded}`.padStart(places + 1, "0"), places);
}

/** The same as `scientificDecimal`. */
export function scientificDigits(size: number, places: number): string {
  const exponent = Math.floor(Math.log10(size));
  const rounded = scaledAndRounded(size, places - exponent);
  // Next to a power of ten, the logarithm or the rounding may have changed the exponent.
  const isSure =
    rounded !== undefined && rounded > POWERS_OF_TEN[places] && rounded < POWERS_OF_TEN[places + 1];
  if (!isSure) return scientificDecimal(size, places);
  const power = `${Math.abs(exponent)}`.padStart(2, "0");
  return withPoint(`${rounded}`, places) + (exponent < 0 ? "e-" : "e+") + power;
}

/**
 * The whole number closest to `size * 10 ** shift`, if it is certain. The error of one operation can
 * move a number onto a half, but never past it.
 */
function scaledAndRounded(size: number, shift: number): number | undefined {
  if (Math.abs(shift) > EXACT_DIGITS) return undefined;
  const scaled = shift < 0 ? size / POWERS_OF_TEN[-shift] : size * POWERS_OF_TEN[shift];
  const rounded = Math.round(scaled);
  return scaled < POWERS_OF_TEN[EXACT_DIGITS] && rounded - scaled !== 0.5 ? rounded : undefined;
}

function withPoint(digits: string, places: number): string {
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}
