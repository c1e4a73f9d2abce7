// The fast path of `shortestDecimal`, for writers. A double is scaled, exactly, to seventeen digits
// before the point; of the integers that still read back as it, the one with the fewest digits wins.
import { MINUS, POINT, ZERO } from "../values/characters.js";
import { errorOfProduct, POWERS_OF_TEN } from "../values/doubles.js";

/** The most bytes that `writeFloat` needs. */
export const MAX_FLOAT_BYTES = 24;

const DIGITS = 17;
const LOW_DIGITS = 8;
const LOW_LIMIT = 1e8;

/** If two roundings are closer than this, the choice is left to `shortestDecimal`. */
const TOLERANCE = 1e-6;

const bits = new DataView(new ArrayBuffer(8));

/** Writes a number that has a fraction, and gives the position after it; or -1 if it is not sure. */
export function writeFloat(bytes: Uint8Array, start: number, double: number): number {
  const size = Math.abs(double);
  if (!(size >= 1e-4 && size < 1e15) || Number.isInteger(size)) return -1;
  const binade = binadeOf(size);
  // At a power of two, the gap to the next double down is half the gap up. The method assumes equal
  // gaps.
  if (size === binade) return -1;

  let shift = DIGITS - 1 - Math.floor(exponentOf(size) * Math.LN2 * Math.LOG10E);
  if (size * POWERS_OF_TEN[shift] >= POWERS_OF_TEN[DIGITS]) shift--;
  const scale = POWERS_OF_TEN[shift];
  const scaled = size * scale;
  const high = Math.floor(scaled / LOW_LIMIT);
  const exactLow = scaled - high * LOW_LIMIT + errorOfProduct(size, scale, scaled);
  const low = roundest(exactLow, binade * 2 ** -53 * scale);
  if (!(low >= 0 && low < LOW_LIMIT && high >= LOW_LIMIT)) return -1;

  let at = start;
  if (double < 0) bytes[at++] = MINUS;
  return writeDigits(bytes, at, high, low, DIGITS - shift);
}

function exponentOf(size: number): number {
  bits.setFloat64(0, size);
  return (bits.getUint16(0) >> 4) - 1023;
}

/** The greatest power of two up to a size. */
function binadeOf(size: number): number {
  bits.setFloat64(0, size);
  bits.setUint32(0, bits.getUint32(0) & 0x7ff00000);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/**
 * The multiple of 100, or else of 10 or of 1, that is within `reach` of `exact`. `reach` is between
 * 0.5 and 50.
 */
function roundest(exact: number, reach: number): number {
  for (let unit = 100; unit >= 1; unit /= 10) {
    const rounded = Math.floor(exact / unit + 0.5) * unit;
    const distance = Math.abs(rounded - exact);
    if (Math.abs(distance - reach) < TOLERANCE) break;
    if (distance < reach) return distance > unit / 2 - TOLERANCE ? -1 : rounded;
  }
  return -1;
}

/** `whole` digits come before the point; if it is negative, so many zeros come after it. */
function writeDigits(
  bytes: Uint8Array,
  start: number,
  high: number,
  low: number,
  whole: number,
): number {
  const first = start + (whole > 0 ? 1 : 2 - whole);
  let end = first + DIGITS;
  fillDigits(bytes, first, end - LOW_DIGITS, high | 0);
  fillDigits(bytes, end - LOW_DIGITS, end, low | 0);
  for (let at = start; at < first; at++) bytes[at] = ZERO;
  for (let at = start; at < start + whole; at++) bytes[at] = bytes[at + 1];
  bytes[start + Math.max(whole, 1)] = POINT;
  while (bytes[end - 1] === ZERO) end--;
  return end;
}

function fillDigits(bytes: Uint8Array, start: number, end: number, int: number): void {
  for (let at = end - 1, rest = int; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = ZERO + rest - 10 * tens;
    rest = tens;
  }
}
