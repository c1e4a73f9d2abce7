// Bytes that are not UTF-8 live in strings as the lone surrogates U+DC80 to U+DCFF, so that they
// pass through unharmed.
import { isAscii, isUtf8 } from "node:buffer";

const RAW_BYTE_BASE = 0xdc00;
export const RAW_BYTE = /([\udc80-\udcff])/u;

export function bytesToText(bytes: Buffer): string {
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString();
  const pieces: string[] = [];
  let validFrom = 0;
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes[at]);
    if (bytes[at] < 0x80 || isUtf8(bytes.subarray(at, at + length))) {
      at += length;
      continue;
    }
    pieces.push(
      bytes.toString("utf8", validFrom, at),
      String.fromCharCode(RAW_BYTE_BASE + bytes[at]),
    );
    validFrom = ++at;
  }
  pieces.push(bytes.toString("utf8", validFrom));
  return pieces.join("");
}

export function textToBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const pieces = text.split(RAW_BYTE).map((piece, index) => {
    const isRawByte = index % 2 === 1;
    return isRawByte ? Buffer.of(piece.charCodeAt(0) - RAW_BYTE_BASE) : Buffer.from(piece);
  });
  return Buffer.concat(pieces);
}

/** How many bytes at the end begin a character that more bytes could complete. */
export function unfinishedLength(bytes: Buffer): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    const isContinuation = (byte & 0xc0) === 0x80;
    if (!isContinuation) return sequenceLength(byte) > back ? back : 0;
  }
  return 0;
}

function sequenceLength(lead: number): number {
  if (lead < 0xc0) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}
