import type { ReusedText } from "../../../records/reused-text.js";
import type { TextChunk } from "../../../records/text-chunk.js";
import { FIRST_SURROGATE, QUOTE } from "../../../values/characters.js";
import { MAX_FLOAT_BYTES, writeFloat } from "../../../text/float-bytes.js";
import { scalarText } from "../../../values/scalar-text.js";
import { MAX_BYTES_PER_UNIT, textToBytes } from "../../../text/utf8.js";

/** The bytes are given out once there are this many. */
const FULL_SIZE = 1 << 16;

/** Longer text is left to Node's encoder, which is faster but costs more to call. */
const SHORT_TEXT = 48;

const WORD_SIZE = 8;

const LEAST_CAPACITY = 256;
const NO_BYTES = Buffer.alloc(0);
const NO_WORDS = new DataView<ArrayBufferLike>(NO_BYTES.buffer);

const ASCII_LIMIT = 0x80;

/** Characters that keep text from being written as it stands, as a table by their codes. */
export type CharacterSet = Readonly<Uint8Array>;

export function characterSetOf(characters: string): CharacterSet {
  const special = Buffer.allocUnsafe(ASCII_LIMIT).fill(0);
  for (const byte of Buffer.from(characters)) if (byte < ASCII_LIMIT) special[byte] = 1;
  return special;
}

/** Output as UTF-8. Adding to it is faster than joining strings and encoding them afterwards. */
export class OutputBuffer {
  /** The number of bytes. Lowering it takes back what was added last. */
  size = 0;
  private bytes = NO_BYTES;
  private words = NO_WORDS;
  private capacity = 0;

  get isFull(): boolean {
    return this.size >= FULL_SIZE;
  }

  add(text: string): void {
    if (text.length === 1 && text.charCodeAt(0) < ASCII_LIMIT) this.addByte(text.charCodeAt(0));
    else if (text.length > 0) this.encode(text, 0, text.length);
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.size++] = byte;
  }

  addBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.size);
    this.size += bytes.length;
  }

  addNumber(number: number): void {
    this.reserve(MAX_FLOAT_BYTES);
    const end = writeFloat(this.bytes, this.size, number);
    if (end < 0) this.add(scalarText(number));
    else this.size = end;
  }

  /** Adds short ASCII text that has no `special` character, and says whether it was such. */
  addPlain(text: string, special: CharacterSet): boolean {
    if (text.length > SHORT_TEXT) return false;
    this.reserve(text.length);
    const { bytes } = this;
    let { size } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code >= ASCII_LIMIT || special[code] === 1) return false;
      bytes[size++] = code;
    }
    this.size = size;
    return true;
  }

  /** Adds text in double quotes, with those in it doubled. */
  addQuoted(text: string): void {
    this.addByte(QUOTE);
    const start = this.size;
    this.add(text);
    let shift = 0;
    for (let at = start; at < this.size; at++) if (this.bytes[at] === QUOTE) shift++;
    this.reserve(shift);
    const { bytes, size } = this;
    this.size += shift;
    for (let at = size - 1; shift > 0; at--) {
      bytes[at + shift] = bytes[at];
      if (bytes[at] === QUOTE) bytes[at + --shift] = QUOTE;
    }
    this.addByte(QUOTE);
  }

  /** Adds a field as it stands in its chunk. */
  addField(chunk: TextChunk, field: number): void {
    const start = chunk.startOf(field);
    if (start < 0) this.add(chunk.textAt(field));
    else this.copy(chunk, start, chunk.endOf(field));
  }

  copy(reused: ReusedText, start = 0, end = reused.length): void {
    const from = reused.utf8();
    if (from === undefined) {
      this.encode(reused.text, start, end);
      return;
    }
    this.reserve(end - start + WORD_SIZE);
    const { words, size } = this;
    // Eight bytes of UTF-8 are never a NaN, so they pass through a double unchanged.
    for (let at = 0; at < end - start; at += WORD_SIZE) {
      words.setFloat64(size + at, from.getFloat64(start + at, true), true);
    }
    this.size = size + end - start;
  }

  /** Adds pieces of text, and gives the bytes each time the buffer is full. Bytes pass straight on. */
  *fill(pieces: Iterable<string | Buffer>): Generator<Buffer> {
    for (const piece of pieces) {
      if (typeof piece === "string") this.add(piece);
      else yield* [this.take(), piece].filter(({ length }) => length > 0);
      if (this.isFull) yield this.take();
    }
  }

  /** Gives the bytes, and leaves the buffer empty. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.size));
    this.size = 0;
    // A buffer that has grown for one long record is not kept.
    if (this.capacity > 16 * FULL_SIZE) this.resize(0);
    return taken;
  }

  private encode(text: string, start: number, end: number): void {
    if (end - start > SHORT_TEXT) {
      this.encodeAny(text.slice(start, end));
      return;
    }
    this.reserve(MAX_BYTES_PER_UNIT * (end - start));
    const { bytes } = this;
    let { size } = this;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code < ASCII_LIMIT) {
        bytes[size++] = code;
      } else if (code < 0x800) {
        bytes[size++] = 0xc0 | (code >> 6);
        bytes[size++] = 0x80 | (code & 0x3f);
      } else if (code < FIRST_SURROGATE) {
        bytes[size++] = 0xe0 | (code >> 12);
        bytes[size++] = 0x80 | ((code >> 6) & 0x3f);
        bytes[size++] = 0x80 | (code & 0x3f);
      } else {
        this.encodeAny(text.slice(start, end));
        return;
      }
    }
    this.size = size;
  }

  private encodeAny(text: string): void {
    if (text.length < FULL_SIZE && text.isWellFormed()) {
      this.reserve(MAX_BYTES_PER_UNIT * text.length);
      this.size += this.bytes.write(text, this.size);
    } else {
      const encoded = textToBytes(text);
      this.reserve(encoded.length);
      this.size += encoded.copy(this.bytes, this.size);
    }
  }

  private reserve(room: number): void {
    if (this.size + room > this.capacity) this.resize(2 * this.size + room + LEAST_CAPACITY);
  }

  private resize(capacity: number): void {
    const bytes = Buffer.allocUnsafe(capacity);
    this.bytes.copy(bytes, 0, 0, this.size);
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, capacity);
    this.capacity = capacity;
  }
}
