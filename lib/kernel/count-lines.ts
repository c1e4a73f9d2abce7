import { LF } from "../values/characters.js";

const LINE_FEEDS = 0x0a0a0a0a;
const LOW_BITS = 0x7f7f7f7f;

/** Each byte of a sum counts the line feeds at one place in the words, and must stay under 128. */
const WORDS_PER_SUM = 127;

/**
 * Counts line feeds, four bytes at a time. It runs over all that is followed, and a search for each
 * line, in the bytes or in a string, took a large part of the time of a whole job.
 */
export function countLines(bytes: Buffer): number {
  const start = Math.min(-bytes.byteOffset & 3, bytes.length);
  const length = (bytes.length - start) >> 2;
  let count = 0;
  if (length > 0) {
    count = countInWords(new Int32Array(bytes.buffer, bytes.byteOffset + start, length));
  }
  for (const byte of [...bytes.subarray(0, start), ...bytes.subarray(start + 4 * length)]) {
    if (byte === LF) count++;
  }
  return count;
}

function countInWords(words: Int32Array): number {
  let count = 0;
  for (let at = 0; at < words.length;) {
    const end = Math.min(at + WORDS_PER_SUM, words.length);
    let sum = 0;
    for (; at < end; at++) {
      // A byte of `difference` is zero for a line feed. Only such a byte keeps its top bit clear.
      const difference = words[at] ^ LINE_FEEDS;
      sum = (sum + (~(((difference & LOW_BITS) + LOW_BITS) | difference | LOW_BITS) >>> 7)) | 0;
    }
    count += (sum & 0xff) + ((sum >> 8) & 0xff) + ((sum >> 16) & 0xff) + (sum >> 24);
  }
  return count;
}
