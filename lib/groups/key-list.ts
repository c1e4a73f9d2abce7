// Keys as runs of 32-bit words, which are quick to hash, compare and copy.
//
// A key is a list of texts and numbers. A text is its UTF-8 bytes in blocks of three words, with at
// least one byte of padding. So most texts are one block, and the loops over a key run as often for
// one key as for the next, which the processor can predict. Padding is bytes of 0xf8 or more. UTF-8
// has none, so `x,y` and `z` can never be taken for `x` and `y,z`. The low three bits of the very last
// byte are a tag, which is kept with the text but plays no part in comparing keys.
import type { Cell } from "../records/cell.js";
import { ColumnSet, intColumn, SideTable } from "./columns.js";

const TAG_BITS = 0x07000000;
const TAG_SHIFT = 24;

/**
 * A text with this tag has a cell in the side table. The lower tags are defined in key-fields.ts.
 */
export const HAS_CELL = 6;

const BLOCK_WORDS = 3;
const BLOCK_BYTES = 4 * BLOCK_WORDS;

/** At `BLOCK_BYTES + n`, the padding of a word after n bytes of text. */
const PADDING = Int32Array.from({ length: 2 * BLOCK_BYTES }, (_, index) => {
  const bytes = Math.max(index - BLOCK_BYTES, 0);
  return bytes >= 4 ? 0 : -1 << (8 * bytes);
});

/** UTF-8 takes at most this many bytes for one UTF-16 unit. */
const BYTES_PER_UNIT = 3;

const DOUBLE = new Float64Array(1);
const DOUBLE_WORDS = new Int32Array(DOUBLE.buffer);

function isPadded(word: number): boolean {
  return word >> 27 === -1;
}

/**
 * A word with its tag bits set, so that they play no part in comparing. It tests for padding by a
 * carry, since a branch would be slow.
 */
function withoutTag(word: number): number {
  return word | (((((word >>> 27) + 1) << 26) >> 31) & TAG_BITS);
}

export function tagOf(lastWord: number): number {
  return (lastWord & TAG_BITS) >> TAG_SHIFT;
}

function tagged(lastWord: number, tag: number): number {
  return (lastWord & ~TAG_BITS) | (tag << TAG_SHIFT);
}

/** Keys that lie end to end. The one being put together is added by `endKey`. */
export class KeyList extends ColumnSet {
  readonly words = this.own(intColumn());
  /** Where each key starts in `words`, and then where the last one ends. */
  readonly starts = this.own(intColumn());
  /** By the index of the last word of their text. */
  readonly cells = this.own(new SideTable());

  get size(): number {
    return Math.max(this.starts.length - 1, 0);
  }

  /** Adds an int from 0 to 2^31 - 1. */
  addInt(int: number): void {
    const at = this.words.length;
    this.words.reserve(at + 1)[at] = int;
  }

  /** Adds a finite double. It starts with a byte that no text has, and is three words long. */
  addDouble(double: number): void {
    // Adding zero makes -0 the same as 0.
    DOUBLE[0] = double + 0;
    const low = DOUBLE_WORDS[0];
    const high = DOUBLE_WORDS[1];
    this.addInt(((low >>> 31) << 9) | ((high >>> 31) << 8) | 0xff);
    this.addInt(low & 0x7fffffff);
    this.addInt(high & 0x7fffffff);
  }

  /** Adds a text from valid UTF-8. Twelve more bytes must be readable after its end. */
  addBytes(bytes: DataView, start: number, end: number, tag = 0): void {
    const from = end - start < BLOCK_BYTES ? start : this.addFullBlocks(bytes, start, end);
    const at = this.words.length;
    const words = this.words.reserve(at + BLOCK_WORDS);
    const padding = BLOCK_BYTES + end - from;
    words[at] = bytes.getInt32(from, true) | PADDING[padding];
    words[at + 1] = bytes.getInt32(from + 4, true) | PADDING[padding - 4];
    words[at + 2] = tagged(bytes.getInt32(from + 8, true) | PADDING[padding - 8], tag);
  }

  /** A lone surrogate is encoded like any other unit, so that different texts stay different. */
  addText(text: string, tag = 0): void {
    const first = this.words.length;
    const words = this.words.reserve(first + ((BYTES_PER_UNIT * text.length) >> 2) + BLOCK_WORDS);
    let at = first;
    let word = 0;
    let filled = 0;
    for (let index = 0; index < text.length; index++) {
      let bytes = text.charCodeAt(index);
      if (bytes >= 0x80) {
        const point = text.codePointAt(index) ?? 0;
        if (point > 0xffff) index++;
        bytes = encoded(point);
      }
      do {
        word |= (bytes & 0xff) << (8 * filled);
        if (++filled === 4) {
          words[at++] = word;
          word = filled = 0;
        }
        bytes >>>= 8;
      } while (bytes !== 0);
    }
    words[at++] = word | PADDING[BLOCK_BYTES + filled];
    while ((at - first) % BLOCK_WORDS !== 0) words[at++] = -1;
    words[at - 1] = tagged(words[at - 1], tag);
    this.words.length = at;
  }

  /** Keeps a cell with the text that was added last, whose tag must be `HAS_CELL`. */
  attach(cell: Cell): void {
    this.cells.set(this.words.length - 1, cell);
  }

  endKey(): void {
    const index = this.size + 1;
    this.starts.reserve(index + 1)[index] = this.words.length;
  }

  /** Adds a whole key of another list. */
  copyKey(other: KeyList, index: number): void {
    const source = other.words.data;
    const start = other.starts.data[index];
    const end = other.starts.data[index + 1];
    const shift = this.words.length - start;
    const words = this.words.reserve(end + shift);
    for (let at = start; at < end; at++) words[at + shift] = source[at];
    for (let at = start; at < end && !other.cells.isEmpty; at++) {
      const hasCell = isPadded(source[at]) && tagOf(source[at]) === HAS_CELL;
      if (hasCell) this.cells.set(at + shift, other.cells.get(at));
    }
    this.endKey();
  }

  /** Like `clear`, for a list that is filled again and again: it keeps its arrays as they are. */
  reset(): void {
    this.words.length = 0;
    this.starts.length = 0;
    this.cells.clear();
  }

  hashOf(index: number, seed: number): number {
    const words = this.words.data;
    const end = this.starts.data[index + 1];
    let hash = seed;
    for (let at = this.starts.data[index]; at < end; at++) {
      hash = Math.imul(hash ^ withoutTag(words[at]), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    return hash ^ (hash >>> 13);
  }

  equals(index: number, other: KeyList, otherIndex: number): boolean {
    const start = this.starts.data[index];
    const end = this.starts.data[index + 1];
    const shift = other.starts.data[otherIndex] - start;
    if (other.starts.data[otherIndex + 1] !== end + shift) return false;
    const words = this.words.data;
    const otherWords = other.words.data;
    for (let at = start; at < end; at++) {
      const word = words[at];
      const otherWord = otherWords[at + shift];
      if (word !== otherWord && withoutTag(word) !== withoutTag(otherWord)) return false;
    }
    return true;
  }

  /** The index of the last word of the text that starts at a word. */
  lastWordFrom(first: number): number {
    const words = this.words.data;
    let last = first + BLOCK_WORDS - 1;
    while (!isPadded(words[last])) last += BLOCK_WORDS;
    return last;
  }

  /** The text from its first word to its last. */
  textAt(first: number, last: number): string {
    const words = this.words.data;
    let text = "";
    let point = 0;
    let missing = 0;
    for (let at = 4 * first; at < 4 * last + 3; at++) {
      const byte = (words[at >> 2] >> (8 * (at & 3))) & 0xff;
      if (byte === 0xff) break;
      if (byte < 0x80) {
        text += String.fromCharCode(byte);
      } else if (missing === 0) {
        missing = Math.clz32(~byte << 24) - 1;
        point = byte & (0x3f >> missing);
      } else {
        point = (point << 6) | (byte & 0x3f);
        if (--missing === 0) text += String.fromCodePoint(point);
      }
    }
    return text;
  }

  /** Adds the whole blocks of a text, and returns the position of its remaining bytes. */
  private addFullBlocks(bytes: DataView, start: number, end: number): number {
    const count = BLOCK_WORDS * Math.floor((end - start) / BLOCK_BYTES);
    const first = this.words.length;
    const words = this.words.reserve(first + count);
    for (let at = 0; at < count; at++) words[first + at] = bytes.getInt32(start + 4 * at, true);
    return start + 4 * count;
  }
}

/** The UTF-8 bytes of a character that is not ASCII, the first one lowest. */
function encoded(point: number): number {
  const following = point < 0x800 ? 1 : point <= 0xffff ? 2 : 3;
  let bytes = 0;
  for (let index = 0; index < following; index++) {
    bytes = (bytes << 8) | 0x80 | ((point >> (6 * index)) & 0x3f);
  }
  return (bytes << 8) | ((0xff80 >> following) & 0xff) | (point >> (6 * following));
}
