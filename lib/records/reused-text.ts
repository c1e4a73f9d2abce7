import { isAscii } from "node:buffer";
import { RangeDecoder } from "../text/range-decoder.js";
import { isLatin1 } from "../text/text.js";
import { viewOf } from "./packing/bytes.js";
import { LONGEST_SHORT_TEXT, shortText } from "./short-texts.js";

/**
 * A string is encoded to bytes only after this many requests. For fewer uses, encoding it would not
 * pay.
 */
const USES_FOR_BYTES = 16;

/** The bytes are read several at a time, so this many zeros follow them. */
export const PADDING = 16;

/**
 * Text that is read again and again, whole or in parts: a label, or a chunk of input. It is given
 * as a string or as bytes, and the other form is made only if it is needed. Positions in it count
 * the units of the form that was given.
 */
export class ReusedText {
  /** The number of units or of bytes. */
  readonly length: number;
  /** The bytes, if the text was given as such. */
  protected readonly bytes: Buffer | undefined;
  /** It is there for bytes that are not all ASCII. */
  private readonly decoder: RangeDecoder | undefined;
  private string: string | undefined;
  private view: DataView | undefined;
  private uses = 0;

  /** Bytes must be valid UTF-8, end in `PADDING` zeros, and never change. */
  constructor(content: string | Buffer) {
    const isString = typeof content === "string";
    this.length = isString ? content.length : content.length - PADDING;
    this.bytes = isString ? undefined : content;
    this.decoder = isString || isAscii(content) ? undefined : new RangeDecoder(content);
    this.string = isString ? content : undefined;
    this.view = isString ? undefined : viewOf(content);
  }

  /**
   * A string with one UTF-16 unit for each position. Text given as bytes is read as Latin-1 here,
   * so use `slice` for its true characters.
   */
  get text(): string {
    return (this.string ??= this.bytes?.toString("latin1", 0, this.length) ?? "");
  }

  /**
   * The text as valid UTF-8 with `PADDING` after it, if positions count its bytes. For a string
   * that is so if it is all ASCII, and the bytes are made once they have been asked for often.
   */
  utf8(): DataView | undefined {
    if (this.view === undefined && this.uses < USES_FOR_BYTES && ++this.uses === USES_FOR_BYTES) {
      this.view = asciiBytesOf(this.text);
    }
    return this.view;
  }

  slice(start: number, end: number): string {
    const { view } = this;
    const isShort = view !== undefined && end - start <= LONGEST_SHORT_TEXT;
    return isShort ? shortText(view, start, end, this) : this.decode(start, end);
  }

  /** Like `slice`, but it always makes a new string. */
  decode(start: number, end: number): string {
    const { decoder } = this;
    return decoder !== undefined && this.needsDecoding(start, end)
      ? decoder.decode(start, end)
      : this.text.slice(start, end);
  }

  /** The unit or the byte at a position. */
  codeAt(position: number): number {
    return this.bytes === undefined ? this.text.charCodeAt(position) : this.bytes[position];
  }

  /** Whether a range has bytes outside ASCII, which `text` shows wrongly. */
  protected needsDecoding(start: number, end: number): boolean {
    const { bytes } = this;
    if (this.decoder === undefined || bytes === undefined) return false;
    for (let at = start; at < end; at++) if (bytes[at] >= 0x80) return true;
    return false;
  }
}

function asciiBytesOf(text: string): DataView | undefined {
  if (!isLatin1(text)) return undefined;
  const bytes = Buffer.allocUnsafe(text.length + PADDING);
  bytes.fill(0, bytes.write(text, "latin1"));
  return isAscii(bytes) ? viewOf(bytes) : undefined;
}
