// Writing and reading numbers and text as bytes.
import { FIRST_SURROGATE } from "../../values/characters.js";
import { MAX_BYTES_PER_UNIT, validText } from "../../text/utf8.js";

/** Bytes are copied eight at a time, so this many spare ones follow those that count. */
export const SLACK = 16;

/** From this length on, a call to Node is faster than a loop. */
const LONG = 128;

const MAX_VARINT_BYTES = 8;

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

export function bufferOf(bytes: Uint8Array, start: number, end: number): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** Bytes that are not filled with zeros first, and can be moved to another thread. */
export function allocate(length: number): Uint8Array {
  return new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
}

/** Copies eight bytes at a time, so it may read and write up to seven bytes past the end. */
export function copyBytes(
  from: DataView,
  start: number,
  length: number,
  to: DataView,
  at: number,
): void {
  if (length >= 4 * LONG) {
    const bytes = new Uint8Array(from.buffer, from.byteOffset + start, length);
    new Uint8Array(to.buffer, to.byteOffset + at).set(bytes);
    return;
  }
  for (let done = 0; done < length; done += 8) {
    to.setInt32(at + done, from.getInt32(start + done, true), true);
    to.setInt32(at + done + 4, from.getInt32(start + done + 4, true), true);
  }
}

/** A run of bytes that grows at its end. */
export class ByteWriter {
  size = 0;
  bytes = new Uint8Array(64);
  view = viewOf(this.bytes);

  /** Makes room for this many more bytes. It may replace `bytes` and `view`. */
  reserve(room: number): void {
    if (this.size + room + SLACK > this.bytes.length) this.grow(room);
  }

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.size++] = byte;
  }

  /** Adds a whole number of 0 or more, seven bits to a byte. */
  addVarint(number: number): void {
    this.reserve(MAX_VARINT_BYTES);
    const { bytes } = this;
    let { size } = this;
    let rest = number;
    for (; rest > 0x3fffffff; rest = Math.floor(rest / 0x80)) bytes[size++] = (rest % 0x80) | 0x80;
    for (; rest >= 0x80; rest >>= 7) bytes[size++] = rest | 0x80;
    bytes[size] = rest;
    this.size = size + 1;
  }

  addInt32(number: number): void {
    this.reserve(4);
    this.view.setInt32(this.size, number, true);
    this.size += 4;
  }

  addDouble(number: number): void {
    this.reserve(8);
    this.view.setFloat64(this.size, number, true);
    this.size += 8;
  }

  addBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.size);
    this.size += bytes.length;
  }

  /** `from` must have `SLACK` bytes past the end. */
  copy(from: DataView, start: number, end: number): void {
    this.reserve(end - start);
    copyBytes(from, start, end - start, this.view, this.size);
    this.size += end - start;
  }

  /**
   * Adds text as UTF-8, and gives the number of bytes. A lone surrogate is encoded as if it were a
   * character (WTF-8), so that `decodeText` gives any string back as it was.
   */
  addText(text: string, start = 0, end = text.length): number {
    const before = this.size;
    const long = end - start >= LONG ? text.slice(start, end) : undefined;
    if (long?.isWellFormed()) {
      this.reserve(Buffer.byteLength(long));
      this.size += bufferOf(this.bytes, before, this.bytes.length).write(long);
    } else {
      this.encode(text, start, end);
    }
    return this.size - before;
  }

  /** A copy of the bytes, followed by `SLACK` more. */
  toBytes(): Uint8Array {
    return this.bytes.slice(0, this.size + SLACK);
  }

  private encode(text: string, start: number, end: number): void {
    this.reserve(MAX_BYTES_PER_UNIT * (end - start));
    const { bytes } = this;
    let { size } = this;
    for (let at = start; at < end; at++) {
      let point = text.charCodeAt(at);
      if (point < 0x80) {
        bytes[size++] = point;
        continue;
      }
      if (point >= FIRST_SURROGATE && at + 1 < end) point = text.codePointAt(at) ?? point;
      if (point < 0x800) {
        bytes[size++] = 0xc0 | (point >> 6);
      } else {
        if (point <= 0xffff) {
          bytes[size++] = 0xe0 | (point >> 12);
        } else {
          bytes[size++] = 0xf0 | (point >> 18);
          bytes[size++] = 0x80 | ((point >> 12) & 0x3f);
          at++;
        }
        bytes[size++] = 0x80 | ((point >> 6) & 0x3f);
      }
      bytes[size++] = 0x80 | (point & 0x3f);
    }
    this.size = size;
  }

  private grow(room: number): void {
    const larger = allocate(2 * this.size + room + SLACK);
    larger.set(this.bytes.subarray(0, this.size));
    this.bytes = larger as Uint8Array<ArrayBuffer>;
    this.view = viewOf(larger);
  }
}

/** Reads what a `ByteWriter` wrote. */
export class ByteReader {
  at = 0;
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array) {
    this.view = viewOf(bytes);
  }

  byte(): number {
    return this.bytes[this.at++];
  }

  varint(): number {
    const { bytes } = this;
    let number = 0;
    for (let scale = 1; ; scale *= 0x80) {
      const byte = bytes[this.at++];
      number += (byte & 0x7f) * scale;
      if (byte < 0x80) return number;
    }
  }

  int32(): number {
    return this.view.getInt32((this.at += 4) - 4, true);
  }

  double(): number {
    return this.view.getFloat64((this.at += 8) - 8, true);
  }
}

/** The text that `ByteWriter.addText` made these bytes of. */
export function decodeText(bytes: Buffer): string {
  const valid = validText(bytes);
  if (valid !== undefined) return valid;
  let text = "";
  let decoded = 0;
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, decoded)) {
    const unit = 0xd000 | ((bytes[at + 1] & 0x3f) << 6) | (bytes[at + 2] & 0x3f);
    text += bytes.toString("utf8", decoded, at) + String.fromCharCode(unit);
    decoded = at + 3;
  }
  return text + bytes.toString("utf8", decoded);
}

/** For the offset of each character in UTF-8, and for the end, the offset in the decoded string. */
export function unitOffsetsOf(bytes: Uint8Array): Int32Array {
  const offsets = new Int32Array(bytes.length + 1);
  let units = 0;
  for (let at = 0; at < bytes.length; at++) {
    offsets[at] = units;
    if ((bytes[at] & 0xc0) !== 0x80) units += bytes[at] >= 0xf0 ? 2 : 1;
  }
  offsets[bytes.length] = units;
  return offsets;
}
