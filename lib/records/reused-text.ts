import { isAscii } from "node:buffer";

/** Copying from the string costs less than making the bytes, until it has been done this often. */
const USES_FOR_BYTES = 16;

/** The bytes are copied a word at a time, so the last word may reach this far past the text. */
export const WORD_SIZE = 8;

/** Text that is written again and again, whole or in parts: a label, or a chunk of input. */
export class ReusedText {
  private uses = 0;
  private bytes: DataView | undefined = undefined;

  constructor(readonly text: string) {}

  /** Counts a use. Gives the bytes if they have become worth making, and the text is all ASCII. */
  asciiBytes(): DataView | undefined {
    if (this.uses < USES_FOR_BYTES && ++this.uses === USES_FOR_BYTES) {
      this.bytes = asciiBytesOf(this.text);
    }
    return this.bytes;
  }
}

function asciiBytesOf(text: string): DataView | undefined {
  // V8 knows at once whether a string is all Latin-1, while a search for ASCII would read it all.
  if (/[\u0100-\uffff]/.test(text)) return undefined;
  const bytes = Buffer.allocUnsafe(text.length + WORD_SIZE);
  bytes.fill(0, bytes.write(text, "latin1"));
  return isAscii(bytes) ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : undefined;
}
