import { bytesToText, unfinishedLength } from "../values/utf8.js";

const NO_BYTES = Buffer.alloc(0);
const BYTE_ORDER_MARK = "\ufeff";

/** Turns the chunks of one input into text, wherever they are cut, and drops a byte-order mark. */
export class Decoder {
  private held: Buffer = NO_BYTES;
  private isAtStart = true;

  write(chunk: Buffer | string): string {
    if (typeof chunk === "string") return this.end() + this.unmarked(chunk);
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const whole = bytes.length - unfinishedLength(bytes);
    this.held = whole < bytes.length ? Buffer.from(bytes.subarray(whole)) : NO_BYTES;
    return this.unmarked(bytesToText(bytes.subarray(0, whole)));
  }

  end(): string {
    const text = bytesToText(this.held);
    this.held = NO_BYTES;
    return this.unmarked(text);
  }

  private unmarked(text: string): string {
    if (!this.isAtStart || text === "") return text;
    this.isAtStart = false;
    return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
  }
}
