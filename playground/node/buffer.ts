// The package `buffer`, with the functions of node:buffer that it lacks. It converts text byte by
// byte, so the browser's own converters take over the common encodings.
import { Buffer } from "buffer";

export { Buffer };

const encoder = new TextEncoder();
const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** A call can take only so many arguments. */
const CHARACTERS_PER_CALL = 8192;

export function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] > 0x7f) return false;
  return true;
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictUtf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function transcode(bytes: Buffer, from: BufferEncoding, to: BufferEncoding): Buffer {
  return Buffer.from(bytes.toString(from), to);
}

function meansUtf8(encoding: unknown): boolean {
  return encoding === undefined || encoding === "utf8" || encoding === "utf-8";
}

/** TextDecoder is of no use here, since it takes "latin1" for Windows-1252. */
function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += CHARACTERS_PER_CALL) {
    const codes = bytes.subarray(at, at + CHARACTERS_PER_CALL);
    text += Reflect.apply(String.fromCharCode, undefined, codes) as string;
  }
  return text;
}

type Method = (this: unknown, ...args: unknown[]) => unknown;

/** Puts a faster form in front of a method. It gives undefined for the calls that it leaves alone. */
function speedUp(
  owner: object,
  name: string,
  faster: (this: Buffer, ...args: never[]) => unknown,
): void {
  const general = Reflect.get(owner, name) as Method;
  Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
    return (faster as Method).apply(this, args) ?? general.apply(this, args);
  });
}

const prototype = Buffer.prototype as object;

speedUp(prototype, "toString", function (encoding?: string, start?: number, end?: number) {
  const bytes = new Uint8Array(this.buffer, this.byteOffset, this.length);
  const range = bytes.subarray(Math.max(start ?? 0, 0), Math.max(end ?? this.length, 0));
  if (meansUtf8(encoding)) return utf8.decode(range);
  return encoding === "latin1" ? latin1(range) : undefined;
});

speedUp(prototype, "write", function (text: string, offset?: unknown, encoding?: unknown) {
  if (typeof offset !== "number" || !meansUtf8(encoding)) return undefined;
  return encoder.encodeInto(text, this.subarray(offset)).written;
});

speedUp(Buffer, "from", (value: unknown, encoding?: unknown) =>
  typeof value === "string" && meansUtf8(encoding)
    ? Buffer.from(encoder.encode(value).buffer)
    : undefined,
);

speedUp(Buffer, "byteLength", (value: unknown, encoding?: unknown) =>
  typeof value === "string" && meansUtf8(encoding) ? encoder.encode(value).length : undefined,
);
