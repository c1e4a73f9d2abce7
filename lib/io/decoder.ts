import type * as Iconv from "iconv-lite";
import * as type from "../options/option-types.js";
import type { OptionType } from "../options/options.js";
import { require } from "../packages.js";
import { RAW_BYTE, textWithRawBytes, unfinishedLength, validText } from "../text/utf8.js";

const NO_BYTES = Buffer.alloc(0);
const WIDE_OR_STATEFUL = /utf\W?(?:7|16|32)|ucs|unicode|base64|hex/i;
const UTF8 = /^utf-?8$/i;

/** The longer marks come first, since that of UTF-32LE starts like that of UTF-16LE. */
const BYTE_ORDER_MARKS = [
  ["UTF-32LE", "\xff\xfe\x00\x00"],
  ["UTF-32BE", "\x00\x00\xfe\xff"],
  ["UTF-8", "\xef\xbb\xbf"],
  ["UTF-16LE", "\xff\xfe"],
  ["UTF-16BE", "\xfe\xff"],
];

export const encodingName: OptionType<string> = {
  placeholder: "name",
  parse: (word) => word,
  check(value) {
    const name = type.text.check(value);
    if (UTF8.test(name) || loadIconv().encodingExists(name)) return name;
    throw type.mustBe("an encoding such as windows-1252, utf-16le or shift_jis", value);
  },
};

/**
 * Turns the chunks of one input into text, wherever they are cut. A byte-order mark is dropped,
 * and overrules the given encoding.
 */
export class Decoder {
  private hadBadBytes = false;
  private held: Buffer = NO_BYTES;
  private isAtStart = true;
  private foreign: ReturnType<typeof Iconv.getDecoder> | undefined;

  constructor(public encoding = "UTF-8") {}

  /** Whether bytes that cannot be decoded are kept in the text, or else replaced. */
  get keepsBadBytes(): boolean {
    return this.foreign === undefined;
  }

  /** Whether the bytes can be cut after any ASCII character, and the rest be decoded by itself. */
  get canBeCut(): boolean {
    return this.held.length === 0 && !WIDE_OR_STATEFUL.test(this.encoding);
  }

  get isUtf8(): boolean {
    return !this.isAtStart && this.foreign === undefined;
  }

  /** Whether the bytes that come next are UTF-8 that starts with a whole character. */
  get isAtUtf8Character(): boolean {
    return this.isUtf8 && this.held.length === 0;
  }

  /** The position of the first undecodable byte in text from the last chunk, or -1. */
  findBad(text: string): number {
    if (this.foreign) return text.indexOf("\ufffd");
    return this.hadBadBytes ? text.search(RAW_BYTE) : -1;
  }

  decode(chunk: Buffer | string, isLast = false): string {
    this.hadBadBytes = false;
    if (typeof chunk === "string") return this.takeText(chunk);
    let bytes: Buffer | undefined =
      this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    this.held = NO_BYTES;
    if (this.isAtStart) bytes = this.takeMark(bytes, isLast);
    if (bytes === undefined) return "";
    if (this.foreign === undefined) return this.decodeUtf8(bytes, isLast);
    return this.foreign.write(bytes) + (isLast ? (this.foreign.end() ?? "") : "");
  }

  private takeText(text: string): string {
    if (this.held.length > 0) return this.decode(NO_BYTES, true) + text;
    if (!this.isAtStart || text === "") return text;
    this.isAtStart = false;
    return text.startsWith("\ufeff") ? text.slice(1) : text;
  }

  /**
   * Gives the bytes after the byte-order mark. If they may be only the start of one, it keeps them
   * for the next call and gives nothing.
   */
  private takeMark(bytes: Buffer, isLast: boolean): Buffer | undefined {
    const head = bytes.toString("latin1", 0, 4);
    const mayGrow = ([, mark]: string[]): boolean => mark !== head && mark.startsWith(head);
    if (!isLast && BYTE_ORDER_MARKS.some(mayGrow)) {
      this.held = Buffer.from(bytes);
      return undefined;
    }
    const [encoding = this.encoding, mark = ""] =
      BYTE_ORDER_MARKS.find(([, known]) => head.startsWith(known)) ?? [];
    this.encoding = encoding;
    this.isAtStart = false;
    if (!UTF8.test(encoding)) this.foreign = loadIconv().getDecoder(encoding);
    return bytes.subarray(mark.length);
  }

  private decodeUtf8(bytes: Buffer, isLast: boolean): string {
    const whole = bytes.subarray(0, bytes.length - (isLast ? 0 : unfinishedLength(bytes)));
    if (whole.length < bytes.length) this.held = Buffer.from(bytes.subarray(whole.length));
    const text = validText(whole);
    this.hadBadBytes = text === undefined;
    return text ?? textWithRawBytes(whole);
  }
}

export function loadIconv(): typeof Iconv {
  return require("iconv-lite") as typeof Iconv;
}
