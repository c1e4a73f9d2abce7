// Parquet's encodings of integers in few bits. They decode into typed arrays of a known length.
import { verify } from "../core/binary/damage.js";
import { ByteCursor } from "./byte-cursor.js";

type Integers = Uint8Array | Int32Array;

const TWO_TO_32 = 2 ** 32;

const WORD_SIZE = 4;

/** A number of this many bits lies within one word, wherever in a byte it starts. */
const MAX_WIDTH_IN_WORD = 24;

/** The bits that the numbers up to `max` need. */
export function bitWidthOf(max: number): number {
  return 32 - Math.clz32(max);
}

/** Runs of one repeated number, mixed with runs of packed numbers. */
export function decodeHybrid<T extends Integers>(bytes: Buffer, width: number, output: T): T {
  verify(width <= 32, "its numbers are wider than 32 bits");
  const cursor = new ByteCursor(bytes);
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let done = 0; done < output.length;) {
    const header = cursor.varint();
    const isPacked = header % 2 === 1;
    const count = Math.min(Math.floor(header / 2) * (isPacked ? 8 : 1), output.length - done);
    if (isPacked) {
      const start = cursor.skip(Math.ceil((count * width) / 8));
      const room = bytes.length - start - WORD_SIZE;
      const fitting = width > MAX_WIDTH_IN_WORD || room <= 0 ? 0 : Math.floor((8 * room) / width);
      const fast = Math.min(count, fitting);
      unpackByWords(words, start, width, output, done, fast);
      for (let index = fast; index < count; index++) {
        output[done + index] = bitsAt(bytes, start, index * width, width);
      }
    } else {
      output.fill(bitsAt(bytes, cursor.skip(Math.ceil(width / 8)), 0, width), done, done + count);
    }
    done += count;
  }
  return output;
}

/** Unpacks numbers that each have a whole word of bytes from their first byte on. */
function unpackByWords(
  words: DataView,
  start: number,
  width: number,
  output: Integers,
  first: number,
  count: number,
): void {
  const mask = (1 << width) - 1;
  for (let index = 0, bit = 0; index < count; index++, bit += width) {
    output[first + index] = (words.getInt32(start + (bit >>> 3), true) >> (bit & 7)) & mask;
  }
}

/** Whether the first run alone repeats a number of one byte so many times. */
export function isOneRun(bytes: Buffer, number: number, count: number): boolean {
  const cursor = new ByteCursor(bytes);
  const header = cursor.varint();
  return header % 2 === 0 && header / 2 >= count && cursor.byte() === number;
}

/** The first encoding of levels, which packs from the highest bit down. */
export function decodeOldPacking(
  cursor: ByteCursor,
  width: number,
  output: Uint8Array,
): Uint8Array {
  const bytes = cursor.take(Math.ceil((output.length * width) / 8));
  for (let bit = 0; bit < output.length * width; bit++) {
    const index = Math.floor(bit / width);
    output[index] = (output[index] << 1) | ((bytes[bit >>> 3] >> (7 - (bit & 7))) & 1);
  }
  return output;
}

/**
 * Blocks of packed differences. It gives `words` 32-bit words for each number, the low one first,
 * since adding in halves is many times faster than adding bigints.
 */
export function decodeDeltas(cursor: ByteCursor, count: number, words: 1 | 2): Int32Array {
  const blockSize = cursor.varint();
  const miniblockCount = cursor.varint();
  const miniblockSize = blockSize / miniblockCount;
  verify(miniblockSize > 0 && miniblockSize % 8 === 0, "its blocks have an impossible size");
  verify(cursor.varint() === count, "it has another number of values than it claims");

  const { bytes } = cursor;
  const output = new Int32Array(count * words);
  let [low, high] = halvesOf(cursor.zigzag());
  let done = 0;
  const store = (): void => {
    output[done * words] = low;
    if (words === 2) output[2 * done + 1] = high;
    done++;
  };
  if (count > 0) store();
  while (done < count) {
    const [leastLow, leastHigh] = halvesOf(cursor.zigzag());
    for (const width of cursor.take(miniblockCount)) {
      if (done === count) break;
      verify(width <= 64, "its numbers are wider than 64 bits");
      const used = Math.min(miniblockSize, count - done);
      const start = cursor.skip(Math.ceil((used * width) / 8));
      for (let index = 0; index < used; index++) {
        const bit = index * width;
        const sum = low + leastLow + (bitsAt(bytes, start, bit, Math.min(width, 32)) >>> 0);
        const upper = width > 32 ? bitsAt(bytes, start, bit + 32, width - 32) : 0;
        high = (high + leastHigh + upper + Math.floor(sum / TWO_TO_32)) | 0;
        low = sum >>> 0;
        store();
      }
      // The last miniblock is padded to its full size, though not by every writer.
      cursor.at = Math.min(start + (miniblockSize * width) / 8, bytes.length);
    }
  }
  return output;
}

function halvesOf(number: bigint): [number, number] {
  return [Number(BigInt.asUintN(32, number)), Number(number >> 32n)];
}

/** Up to 32 bits, from the lowest up. */
function bitsAt(bytes: Buffer, start: number, bit: number, width: number): number {
  let at = start + (bit >>> 3);
  const shift = bit & 7;
  let bits = 0;
  for (let filled = -shift; filled < width; filled += 8) {
    bits |= filled < 0 ? bytes[at++] >> shift : bytes[at++] << filled;
  }
  return width === 32 ? bits : bits & ((1 << width) - 1);
}
