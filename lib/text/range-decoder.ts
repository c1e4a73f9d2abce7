import { isContinuationByte, validText } from "./utf8.js";

const BLOCK_SIZE = 1 << 13;

/** The first ranges are decoded one by one, since so few would not repay decoding a block. */
const FIRST_RANGES = 16;

/** Each verb goes through the text once. More passes than this mean that ranges come in no order. */
const MOST_PASSES = 8;

/**
 * Decodes many ranges of valid UTF-8. V8 is slow at each short one, so a block is decoded at once,
 * and the ranges in it are cut from that.
 */
export class RangeDecoder {
  private ranges = 0;
  private blocksLeft: number;
  private start = 0;
  private end = 0;
  private text = "";
  /** For each byte of the block, and for its end: the position in `text`. */
  private positions: Uint16Array | undefined = undefined;

  constructor(private readonly bytes: Buffer) {
    this.blocksLeft = MOST_PASSES * Math.ceil(bytes.length / BLOCK_SIZE);
  }

  decode(start: number, end: number): string {
    let { positions } = this;
    if (positions === undefined || start < this.start || end > this.end) {
      const repays =
        ++this.ranges > FIRST_RANGES && this.blocksLeft > 0 && end - start < BLOCK_SIZE / 2;
      if (!repays) return this.bytes.toString("utf8", start, end);
      positions = this.loadBlock(start);
    }
    return this.text.slice(positions[start - this.start], positions[end - this.start]);
  }

  private loadBlock(first: number): Uint16Array {
    const { bytes } = this;
    // The fields of a row may be read in any order, so the block starts a little earlier.
    let start = Math.max(first - BLOCK_SIZE / 16, 0);
    let end = Math.min(start + BLOCK_SIZE, bytes.length);
    while (isContinuationByte(bytes[start])) start++;
    while (end < bytes.length && isContinuationByte(bytes[end])) end--;
    this.start = start;
    this.end = end;
    this.text = validText(bytes.subarray(start, end)) ?? "";
    this.blocksLeft--;
    return (this.positions = positionsOf(bytes.subarray(start, end), this.positions));
  }
}

/** By the upper half of a byte: how many UTF-16 units the character that it starts has. */
const UNITS = Uint8Array.of(1, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 1, 1, 1, 2);

function positionsOf(
  block: Uint8Array,
  positions: Uint16Array = new Uint16Array(BLOCK_SIZE + 1),
): Uint16Array {
  let position = 0;
  for (let at = 0; at < block.length; at++) {
    positions[at] = position;
    position += UNITS[block[at] >> 4];
  }
  positions[block.length] = position;
  return positions;
}
