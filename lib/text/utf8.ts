// Bytes that are not UTF-8 live in strings as the lone surrogates U+DC80 to U+DCFF, so that they
// pass through unharmed.
import { isAscii, isUtf8, transcode } from "node:buffer";
import { FIRST_SURROGATE } from "../values/characters.js";

/** The most bytes that one UTF-16 unit becomes. */
export const MAX_BYTES_PER_UNIT = 3;

/** From this many bytes on, `transcode` is faster than V8's own decoder. */
const LONG_INPUT = 4096;

const RAW_BYTE_BASE = 0xdc00;
export const RAW_BYTE = /([\udc80-\udcff])/u;

export function bytesToText(bytes: Buffer): string {
  return validText(bytes) ?? textWithRawBytes(bytes);
}

/** The text of bytes that are all UTF-8, or else nothing. */
export function validText(bytes: Buffer): string | undefined {
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (!isUtf8(bytes)) return undefined;
  if (bytes.length < LONG_INPUT) return bytes.toString();
  return transcode(bytes, "utf8", "utf16le").toString("utf16le");
}

export function textWithRawBytes(bytes: Buffer): string {
  const units = Buffer.allocUnsafe(2 * bytes.length);
  let size = 0;
  const add = (unit: number): void => {
    units[size++] = unit & 0xff;
    units[size++] = unit >> 8;
  };
  for (let at = 0; at < bytes.length;) {
    const point = bytes[at] < 0x80 ? bytes[at] : codePointAt(bytes, at);
    if (point < 0) add(RAW_BYTE_BASE + bytes[at]);
    else if (point <= 0xffff) add(point);
    else {
      add(FIRST_SURROGATE + ((point - 0x10000) >> 10));
      add(RAW_BYTE_BASE + (point & 0x3ff));
    }
    at += point < 0 ? 1 : sequenceLength(bytes[at]);
  }
  return units.toString("utf16le", 0, size);
}

export function textToBytes(text: string): Buffer {
  const bytes = Buffer.from(text);
  if (text.isWellFormed()) return bytes;
  // `Buffer.from` has turned each lone surrogate into the three bytes of U+FFFD. Those that stand
  // for raw bytes are now put right.
  let from = 0;
  let to = 0;
  for (let at = 0; at < text.length; at++) {
    const point = text.codePointAt(at) ?? 0;
    const end = from + encodedLength(point);
    if (point > 0xffff) at++;
    if (point >= RAW_BYTE_BASE + 0x80 && point <= RAW_BYTE_BASE + 0xff) {
      bytes[to++] = point - RAW_BYTE_BASE;
      from = end;
    }
    while (from < end) bytes[to++] = bytes[from++];
  }
  return bytes.subarray(0, to);
}

export function isContinuationByte(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

/** How many bytes at the end begin a character that more bytes could complete. */
export function unfinishedLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (!isContinuationByte(byte)) return sequenceLength(byte) > back ? back : 0;
  }
  return 0;
}

/** The number of bytes in a character that starts with this one. */
export function sequenceLength(lead: number): number {
  if (lead < 0xc0) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}

/** The character of several bytes that starts here, or -1 if there is none. */
function codePointAt(bytes: Buffer, at: number): number {
  const length = sequenceLength(bytes[at]);
  if (length === 1 || bytes[at] > 0xf4 || at + length > bytes.length) return -1;
  let point = bytes[at] & (0x7f >> length);
  for (let index = at + 1; index < at + length; index++) {
    if ((bytes[index] & 0xc0) !== 0x80) return -1;
    point = (point << 6) | (bytes[index] & 0x3f);
  }
  const isSurrogate = point >= FIRST_SURROGATE && point <= 0xdfff;
  return isSurrogate || point > 0x10ffff || encodedLength(point) < length ? -1 : point;
}

function encodedLength(point: number): number {
  if (point < 0x80) return 1;
  if (point < 0x800) return 2;
  return point <= 0xffff ? 3 : 4;
}
