// Doubles as decimal text, to the digit as Go writes them. JavaScript differs in rounding ties away
// from zero, in switching to exponents, and in the names of the infinities.

/** The most digits that `toFixed` and `toExponential` give. */
const MAX_PRECISION = 100;

/** The fewest digits that read back as the same double, never with an exponent. */
export function shortestDecimal(double: number): string {
  const size = Math.abs(double);
  // This gives the same as `String` in half the time, since it skips V8's cache of number texts.
  if (size >= 1e-6 && size < 1e21) return JSON.stringify(double);
  if (size === 0) return Object.is(double, -0) ? "-0" : "0";
  if (Number.isNaN(double)) return "NaN";
  if (size === Infinity) return double > 0 ? "+Inf" : "-Inf";

  const [mantissa, exponent] = size.toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const power = Number(exponent);
  const unsigned =
    power < 0 ? `0.${"0".repeat(-power - 1)}${digits}` : digits.padEnd(power + 1, "0");
  return double < 0 ? `-${unsigned}` : unsigned;
}

/** `%.Nf` of a finite double that is not negative. */
export function fixedDecimal(size: number, places: number): string {
  if (size >= 1e21) return String(BigInt(size)) + (places > 0 ? "." + "0".repeat(places) : "");
  if (places >= MAX_PRECISION) {
    return size.toFixed(MAX_PRECISION) + "0".repeat(places - MAX_PRECISION);
  }
  // Only a multiple of 2^-(places+1) can lie exactly halfway between two results.
  const mayTie = Number.isInteger(size * 2 ** (places + 1));
  return (mayTie ? tieRoundedDown(size.toFixed(places + 1)) : undefined) ?? size.toFixed(places);
}

/** `%.Ne` of a finite double that is not negative; without `places`, the fewest digits. */
export function scientificDecimal(size: number, places?: number): string {
  const [mantissa, exponent] = exponential(size, places);
  return `${mantissa}e${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

/** `%.Ng` of a finite double that is not negative; without `precision`, the fewest digits. */
export function generalDecimal(size: number, precision?: number): string {
  const places = precision === undefined ? undefined : Math.max(precision, 1) - 1;
  const [mantissa, exponent] = exponential(size, places);
  const power = Number(exponent);
  const digits = mantissa.replace(".", "").replace(/(?<=.)0+$/, "");
  if (power < -4 || power > (places ?? 5)) return scientificDecimal(size, digits.length - 1);
  return fixedDecimal(size, Math.max(digits.length - 1 - power, 0));
}

function exponential(size: number, places: number | undefined): string[] {
  if (places === undefined) return size.toExponential().split("e");
  if (places >= MAX_PRECISION) {
    const [mantissa, exponent] = size.toExponential(MAX_PRECISION).split("e");
    return [mantissa.padEnd(places + 2, "0"), exponent];
  }
  const [longer, exponent] = size.toExponential(places + 1).split("e");
  const down = tieRoundedDown(longer);
  const isTie =
    down !== undefined &&
    size.toExponential(MAX_PRECISION).startsWith(longer.padEnd(MAX_PRECISION + 2, "0"));
  return isTie ? [down, exponent] : size.toExponential(places).split("e");
}

/** The digits without their final 5, if rounding half to even goes that way. */
function tieRoundedDown(digits: string): string | undefined {
  return /[02468]\.?5$/.test(digits) ? digits.replace(/\.?5$/, "") : undefined;
}
