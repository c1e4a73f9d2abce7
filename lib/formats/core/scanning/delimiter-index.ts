import { isLatin1 } from "../../../text/text.js";

/** The characters that are looked at in one go, one for each bit of an int. */
const BLOCK = 32;

/** It stands after the text, and is no delimiter, since those are ASCII. */
const PAST_THE_END = 0xff;

/**
 * Finds all the positions of a few ASCII characters in a text. It looks up two bytes at a time and
 * takes no branch on what it sees, which is over twice as fast as comparing each character.
 */
export class DelimiterIndex {
  /** The positions in order, and then the length of the text. */
  positions = new Int32Array(0);
  /** The low byte of each character. At one of the `positions` it tells which delimiter stands there. */
  bytes = Buffer.alloc(0);
  /** For any two bytes, two bits that say which of them are delimiters. */
  private readonly pairs = new Uint8Array(1 << 16);

  constructor(codes: readonly number[]) {
    for (const code of codes) {
      for (let other = 0; other < 256; other++) {
        this.pairs[(code << 8) | other] |= 0b10;
        this.pairs[(other << 8) | code] |= 0b01;
      }
    }
  }

  find(text: string): void {
    const { length } = text;
    if (this.bytes.length < length + BLOCK) {
      this.bytes = Buffer.alloc(2 * length + BLOCK);
      this.positions = new Int32Array(this.bytes.length);
    }
    const { bytes, positions } = this;
    bytes.write(text, "latin1");
    bytes.fill(PAST_THE_END, length, length + BLOCK);
    const count = collect(new DataView(bytes.buffer), length, this.pairs, positions);
    positions[isLatin1(text) ? count : dropLookalikes(text, positions, count)] = length;
  }
}

function collect(
  bytes: DataView,
  length: number,
  pairs: Uint8Array,
  positions: Int32Array,
): number {
  let count = 0;
  for (let start = 0; start < length; start += BLOCK) {
    let bits = 0;
    for (let offset = 0; offset < BLOCK; offset += 4) {
      const word = bytes.getInt32(start + offset);
      bits = (bits << 4) | (pairs[word >>> 16] << 2) | pairs[word & 0xffff];
    }
    while (bits !== 0) {
      const offset = Math.clz32(bits);
      positions[count++] = start + offset;
      bits ^= 0x80000000 >>> offset;
    }
  }
  return count;
}

/** Drops the characters that only share their low byte with a delimiter, and gives the number left. */
function dropLookalikes(text: string, positions: Int32Array, count: number): number {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    if (text.charCodeAt(positions[index]) <= 0xff) positions[kept++] = positions[index];
  }
  return kept;
}
