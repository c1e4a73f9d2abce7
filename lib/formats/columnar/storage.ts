// How columns lie in memory, apart from what their numbers and bytes mean.
import { isWithin, verify } from "../core/binary/damage.js";

export interface Numbers {
  /** Gives a bigint only past 2^53. */
  (index: number): number | bigint;
  /** All of them, if they are stored as doubles. */
  readonly all?: Float64Array;
}

/** Runs of bytes in one buffer. */
export interface ByteRuns {
  readonly bytes: Buffer;
  startOf(index: number): number;
  endOf(index: number): number;
}

export type Storage = Numbers | ByteRuns;

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

const HIGH_WORD = 2 ** 32;
const SAFE_HIGH_WORDS = 2 ** 21 - 1;

export function asBuffer(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** The first numbers in some bytes. They are copied only if they are not aligned. */
function arrayOf<T>(Type: ArrayType<T>, bytes: Buffer, count: number): T {
  const size = count * Type.BYTES_PER_ELEMENT;
  verify(isWithin(0, size, bytes.length), "there are fewer values than it claims");
  const isAligned = bytes.byteOffset % Type.BYTES_PER_ELEMENT === 0;
  const aligned = isAligned ? bytes : new Uint8Array(bytes.subarray(0, size));
  return new Type(aligned.buffer, aligned.byteOffset, count);
}

export function integersOf(bytes: Buffer, count: number, bits: number, isSigned: boolean): Numbers {
  if (bits === 64) return longsOf(bytes, count, isSigned);
  const signed = { 8: Int8Array, 16: Int16Array, 32: Int32Array }[bits];
  const unsigned = { 8: Uint8Array, 16: Uint16Array, 32: Uint32Array }[bits];
  const Type = isSigned ? signed : unsigned;
  verify(Type !== undefined, `there are no integers of ${bits} bits`);
  const integers = arrayOf<ArrayLike<number>>(Type, bytes, count);
  return (index) => integers[index];
}

/** Reading the two halves spares making a bigint for each value. */
function longsOf(bytes: Buffer, count: number, isSigned: boolean): Numbers {
  const halves = arrayOf(Int32Array, bytes, 2 * count);
  return (index) => {
    const low = halves[2 * index];
    if (halves[2 * index + 1] === 0 && low >= 0) return low;
    const high = isSigned ? halves[2 * index + 1] : halves[2 * index + 1] >>> 0;
    const nearest = high * HIGH_WORD + (low >>> 0);
    if (Math.abs(high) <= SAFE_HIGH_WORDS || Number.isSafeInteger(nearest)) return nearest;
    return (BigInt(high) << 32n) + BigInt(low >>> 0);
  };
}

export function floatsOf(bytes: Buffer, count: number, bits: number): Numbers {
  if (bits === 64) {
    const doubles = arrayOf(Float64Array, bytes, count);
    return Object.assign((index: number) => doubles[index], { all: doubles });
  }
  if (bits === 32) {
    const singles = arrayOf(Float32Array, bytes, count);
    return (index) => singles[index];
  }
  const halves = arrayOf(Uint16Array, bytes, count);
  return (index) => halfFloat(halves[index]);
}

function halfFloat(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = bits & 0x3ff;
  if (exponent === 0x1f) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25));
}

export function bitsOf(bytes: Buffer, count: number): Numbers {
  verify(isWithin(0, count, 8 * bytes.length), "there are fewer values than it claims");
  return (index) => (bytes[index >>> 3] >> (index & 7)) & 1;
}

export function fixedRunsOf(bytes: Buffer, count: number, length: number): ByteRuns {
  verify(isWithin(0, count * length, bytes.length), "there are fewer values than it claims");
  return { bytes, startOf: (index) => index * length, endOf: (index) => (index + 1) * length };
}

export function runAt(runs: ByteRuns, index: number): Buffer {
  return runs.bytes.subarray(runs.startOf(index), runs.endOf(index));
}

/** Integers of any width in two's complement, as decimals are stored. */
export function wideIntegersOf(runs: ByteRuns, byteOrder: "big" | "little"): Numbers {
  return (index) => {
    const run = runAt(runs, index);
    if (run.length === 0) return 0;
    verify(run.length <= 64, "a decimal is longer than 64 bytes");
    const digits = (byteOrder === "big" ? run : Buffer.from(run).reverse()).toString("hex");
    return BigInt.asIntN(8 * run.length, BigInt(`0x${digits}`));
  };
}

/** Which of `count` stretches holds an index, given where each starts. */
export function lastAtMost(index: number, count: number, startOf: (at: number) => number): number {
  let low = 0;
  for (let high = count - 1; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    if (startOf(middle) <= index) low = middle;
    else high = middle - 1;
  }
  return low;
}
