// Most short fields hold one of a few texts, such as a colour, a status or a country. Finding the
// string of last time is quicker than cutting out a new one, and a Map need not hash it again.

/**
 * For longer text V8 makes a slice that points into the chunk. That is cheap already, and caching
 * it would keep the chunk in memory.
 */
export const LONGEST_SHORT_TEXT = 12;

const SLOT_BITS = 10;

/** For each slot: the length of its text, and three ints of its bytes. All start as the empty text. */
const keys = new Int32Array(4 << SLOT_BITS);
const texts = new Array<string>(1 << SLOT_BITS).fill("");

/** At `8 + n`, the bits of an int that its first n bytes take up. */
const MASKS = Int32Array.from({ length: 8 + LONGEST_SHORT_TEXT + 1 }, (_, index) => {
  const bytes = Math.max(index - 8, 0);
  return bytes >= 4 ? -1 : (1 << (8 * bytes)) - 1;
});

interface Decoding {
  decode(start: number, end: number): string;
}

/** The text of a short range of bytes. `source` is asked for it unless it has been seen lately. */
export function shortText(bytes: DataView, start: number, end: number, source: Decoding): string {
  const length = end - start;
  const first = bytes.getInt32(start, true) & MASKS[length + 8];
  const second = bytes.getInt32(start + 4, true) & MASKS[length + 4];
  const third = bytes.getInt32(start + 8, true) & MASKS[length];
  const hash = Math.imul(first, 0x9e3779b1) ^ Math.imul(second ^ (third << 3), 0x85ebca6b);
  const slot = hash >>> (32 - SLOT_BITS);
  const at = 4 * slot;
  const difference =
    (keys[at] ^ length) | (keys[at + 1] ^ first) | (keys[at + 2] ^ second) | (keys[at + 3] ^ third);
  if (difference === 0) return texts[slot];
  const text = source.decode(start, end);
  keys[at] = length;
  keys[at + 1] = first;
  keys[at + 2] = second;
  keys[at + 3] = third;
  return (texts[slot] = text);
}
