// Prints a double with the fewest digits that read back as it, in exact integer arithmetic.
import { copy, FAILED, MINUS, POINT, put } from "../bytes";
import { DIGITS, POWERS_OF_FIVE } from "../memory";

/** Digits are worked out in three groups of eight, with zeros in front. */
const DIGITS_END: i32 = DIGITS + 24;
const GROUP: u64 = 100_000_000;
const EIGHT_ZEROS: u64 = ((<u64>0x30303030) << 32) | 0x30303030;

const FRACTION_BITS: i32 = 52;
const EXPONENT_BIAS: i32 = 1023;

for (let power = 0, value: u64 = 1; power < 24; power++, value *= 5) {
  store<u64>(8 * power, value, POWERS_OF_FIVE);
}

/** The number must be zero, or have a size of at least 1e-4 and below 1e15. */
export function printNumber(first: i32, number: f64): i32 {
  const size = abs(number);
  const to = number < 0 ? put(first, MINUS) : first;
  if (size === floor(size)) return printDigits(to, <u64>size, 0);

  const bits = reinterpret<u64>(size);
  const exponent = <i32>(bits >> FRACTION_BITS) - EXPONENT_BIAS;
  const mantissa = (bits & (((<u64>1) << FRACTION_BITS) - 1)) | ((<u64>1) << FRACTION_BITS);
  // 1233 / 4096 is the logarithm of 2, so this many decimals make 17 or 18 digits.
  const decimals = 16 - ((exponent * 1233) >> 12);
  const digits = shortestDigits(mantissa, decimals, FRACTION_BITS - exponent - decimals);
  return digits === FAILED ? FAILED : printDigits(to, digits, decimals);
}

/**
 * The double times 10^decimals is mantissa * 5^decimals / 2^shift. Of the ints that lie nearer to
 * that than to the neighbouring doubles, this gives the one that ends in most zeros.
 */
function shortestDigits(mantissa: u64, decimals: i32, shift: i32): i64 {
  const power = load<u64>(8 * decimals, POWERS_OF_FIVE);
  const low = mantissa * power;
  const whole = (highProduct(mantissa, power) << (64 - shift)) | (low >> shift);
  const fraction = low & (((<u64>1) << shift) - 1);

  // Neighbouring doubles are less than 100 apart, so at most one multiple of 100 is within reach.
  const hundreds = whole % 100;
  const tens = <u64>(<u32>hundreds % 10);
  const toHundred = roundingOf(hundreds, 100, fraction, shift);
  const toTen = roundingOf(tens, 10, fraction, shift);
  const toOne = roundingOf(0, 1, fraction, shift);
  let step = select(toTen, toOne, distanceOf(toTen, fraction, shift) * 2 < <i64>power);
  step = select(toHundred, step, distanceOf(toHundred, fraction, shift) * 2 < <i64>power);

  // JavaScript has its own rule for a number that lies halfway between two candidates.
  const twice = 2 * distanceOf(step, fraction, shift);
  const isTie = twice === (<i64>1) << shift || twice === (<i64>10) << shift;
  return isTie ? FAILED : <i64>whole + step;
}

/** What must be added to an int with this remainder and fraction to round it to the unit. */
function roundingOf(remainder: u64, unit: u64, fraction: u64, shift: i32): i64 {
  const roundsUp = 2 * ((remainder << shift) + fraction) >= unit << shift;
  return select<i64>(unit, 0, roundsUp) - remainder;
}

function distanceOf(step: i64, fraction: u64, shift: i32): i64 {
  return abs((step << shift) - <i64>fraction);
}

/** The upper half of the product of two numbers below 2^54. */
function highProduct(a: u64, b: u64): u64 {
  const aLow = a & 0xffffffff;
  const bLow = b & 0xffffffff;
  const middle = (a >> 32) * bLow + aLow * (b >> 32) + ((aLow * bLow) >> 32);
  return (a >> 32) * (b >> 32) + (middle >> 32);
}

/** Prints digits / 10^decimals, without the zeros at either end. */
function printDigits(first: i32, digits: u64, decimals: i32): i32 {
  const high = eightDigits(digits / GROUP / GROUP);
  const middle = eightDigits((digits / GROUP) % GROUP);
  const low = eightDigits(digits % GROUP);
  store<u64>(DIGITS, high | EIGHT_ZEROS, 0);
  store<u64>(DIGITS, middle | EIGHT_ZEROS, 8);
  store<u64>(DIGITS, low | EIGHT_ZEROS, 16);

  const point = DIGITS_END - decimals;
  const start = DIGITS + <i32>(high ? ctz(high) : middle ? 64 + ctz(middle) : 128 + ctz(low)) / 8;
  const to = copy(first, min(start, point - 1), point);
  if (decimals === 0) return to;
  const zeros = <i32>(low ? clz(low) : middle ? 64 + clz(middle) : 128 + clz(high)) / 8;
  return copy(put(to, POINT), point, DIGITS_END - zeros);
}

/** The digits of a number below 10^8, one in each byte. All halves are divided at once. */
function eightDigits(number: u64): u64 {
  const upper = (number * 109_951_163) >> 40;
  const fours = upper | ((number - 10_000 * upper) << 32);
  const upperTwos = ((fours * 10_486) >> 20) & 0x0000007f0000007f;
  const twos = upperTwos | ((fours - 100 * upperTwos) << 16);
  const upperOnes = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return upperOnes | ((twos - 10 * upperOnes) << 8);
}
