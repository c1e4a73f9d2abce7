// Keys as bytes that sort as their values do, so that sorting and merging need know no types.
import { ByteWriter } from "../records/packing/bytes.js";
import { doubled } from "../records/packing/packer.js";
import type { Row } from "../records/row.js";
import { TextChunk } from "../records/text-chunk.js";
import { isDigit, ZERO } from "../values/characters.js";

export const WORD_SIZE = 4;
export const SERIAL_WORDS = 2;
const WORD_VALUES = 2 ** 32;

/** The high word of NaN, which is above that of infinity. */
const NOT_A_NUMBER = 0xfff80000;

/** From here on, several ints round to one double. */
const FIRST_INEXACT = 2 ** 53;

/**
 * Keys that lie end to end. A key is made part by part, the most important first. No encoded part
 * is a prefix of another of its kind, so keys can be compared as plain bytes.
 */
export class SortKeys {
  count = 0;
  readonly data = new ByteWriter();
  /** Where each key starts in `data`, and where the last one ends. Keys are padded to whole words. */
  offsets = new Uint32Array(16);

  /** Where the next part will start, for `reverseFrom`. */
  get size(): number {
    return this.data.size;
  }

  /** Makes the parts from an earlier `size` on sort in descending order. */
  reverseFrom(start: number): void {
    const { bytes, size } = this.data;
    for (let at = start; at < size; at++) bytes[at] = ~bytes[at];
  }

  addFlag(isLast: boolean): void {
    this.data.addByte(isLast ? 1 : 0);
  }

  /** NaN comes after all other numbers. */
  addNumber(number: number | bigint): void {
    const { data } = this;
    data.reserve(2 * WORD_SIZE + 2);
    const { view, size } = data;
    // Adding zero turns -0, which has other bits, into 0.
    const double = (typeof number === "number" ? number : Number(number)) + 0;
    view.setFloat64(size, double);
    const high = view.getInt32(size);
    const ifNegative = high >> 31;
    view.setInt32(size, high ^ (ifNegative | (1 << 31)));
    view.setInt32(size + WORD_SIZE, view.getInt32(size + WORD_SIZE) ^ ifNegative);
    data.size += 2 * WORD_SIZE;
    if (!(Math.abs(double) < FIRST_INEXACT)) this.refine(number, double);
  }

  /** Takes the place of `addNumber` for what is no number. It comes after them all, by its text. */
  addNonNumber(text: string): void {
    this.data.addByte(0xff);
    this.data.addByte(0xff);
    this.addText(text);
  }

  /** Text sorts by code points, which is the order of its UTF-8 bytes. */
  addText(text: string, start = 0, end = text.length): void {
    const { data } = this;
    const length = data.addText(text, start, end);
    // UTF-8 has no byte 0xff, so each can be raised by one, which frees 0 to mark the end.
    for (let at = data.size - length; at < data.size; at++) data.bytes[at]++;
    data.addByte(0);
  }

  /** As `addText` for the text of a field, straight from the input's bytes where it can. */
  addField(row: Row, position: number): void {
    const { source } = row;
    const field = row.sourceFieldAt(position);
    if (field >= 0 && source instanceof TextChunk) {
      const input = source.utf8();
      const start = source.textStartOf(field);
      if (input !== undefined && start >= 0) {
        this.addBytes(input, start, source.textEndOf(field));
        return;
      }
    }
    this.addText(row.textAt(position));
  }

  /** Text in the order of `compareNaturally`, where `a2` comes before `a10`. */
  addNaturalText(text: string): void {
    for (let start = 0, end = 0; start < text.length; start = end) {
      const isNumber = isDigit(text.charCodeAt(start));
      while (end < text.length && isDigit(text.charCodeAt(end)) === isNumber) end++;
      if (isNumber) {
        while (text.charCodeAt(start) === ZERO) start++;
        // Against other text any digit sorts alike, and among numbers the longer is the greater.
        this.addText("0");
        this.addNumber(end - start);
      }
      this.addText(text, start, end);
    }
    this.data.addByte(0);
  }

  /** A whole number of 0 or more as the last part of a key, where `serialOf` finds it again. */
  addSerial(serial: number): void {
    this.pad();
    this.addWord(Math.floor(serial / WORD_VALUES));
    this.addWord(serial >>> 0);
  }

  addWord(word: number): void {
    const { data } = this;
    data.reserve(WORD_SIZE);
    data.view.setUint32(data.size, word);
    data.size += WORD_SIZE;
  }

  endKey(): void {
    this.pad();
    if (++this.count === this.offsets.length) this.offsets = doubled(this.offsets);
    this.offsets[this.count] = this.data.size;
  }

  clear(): void {
    this.count = this.data.size = 0;
  }

  private addBytes(input: DataView, start: number, end: number): void {
    const { data } = this;
    data.reserve(end - start + 1);
    const { bytes } = data;
    let { size } = data;
    for (let at = start; at < end; at++) bytes[size++] = input.getUint8(at) + 1;
    bytes[size] = 0;
    data.size = size + 1;
  }

  /** Gives all NaNs the same bits, and tells apart the ints that round to the same double. */
  private refine(number: number | bigint, double: number): void {
    const { data } = this;
    if (Number.isNaN(double)) {
      data.size -= 2 * WORD_SIZE;
      this.addWord(NOT_A_NUMBER);
      this.addWord(0);
      return;
    }
    const rest = typeof number === "bigint" ? Number(number - BigInt(double)) : 0;
    data.view.setUint16(data.size, 0x8000 + rest);
    data.size += 2;
  }

  private pad(): void {
    const { data } = this;
    data.reserve(WORD_SIZE);
    data.view.setInt32(data.size, 0);
    data.size += -data.size & (WORD_SIZE - 1);
  }
}

/** What `addSerial` added to the key that ends at this word. */
export function serialOf(words: Uint32Array, end: number): number {
  return words[end - 2] * WORD_VALUES + words[end - 1];
}
