import { isAscii } from "node:buffer";
import { isLatin1 } from "../text/text.js";

/** Copying from the string costs less than making the bytes, until it has been done this often. */
const USES_FOR_BYTES = 16;

/** The bytes are read several at a time, so this many zeros follow them. */
const PADDING = 16;

/** Text that is read again and again, whole or in parts: a label, or a chunk of input. */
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
  if (!isLatin1(text)) return undefined;
  const bytes = Buffer.allocUnsafe(text.length + PADDING);
  bytes.fill(0, bytes.write(text, "latin1"));
  return isAscii(bytes) ? new DataView(bytes.buffer, bytes.byteOffset, bytes.length) : undefined;
}
