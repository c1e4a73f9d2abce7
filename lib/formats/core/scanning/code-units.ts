/** An array with more spare room than this, left from a long record, is replaced. */
const MAX_SPARE = 1 << 18;

/** Codes are compared this many at a time, as one double. */
const WORD = 4;

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** A text as an array of its codes, which a loop reads faster than a string. */
export class CodeUnits {
  /** The codes of the text, then a 0. What follows that is left over from earlier texts. */
  codes = new Uint16Array(1);
  private view = new DataView(this.codes.buffer);
  private length = 0;

  load(text: string): void {
    const { length } = text;
    if (this.codes.length <= length || this.codes.length > length + MAX_SPARE) {
      this.codes = new Uint16Array(length + 1 + Math.min(length, MAX_SPARE / 2));
      this.view = new DataView(this.codes.buffer);
    }
    const bytes = Buffer.from(this.codes.buffer, 0, 2 * length);
    bytes.write(text, "utf16le");
    if (!IS_LITTLE_ENDIAN) bytes.swap16();
    this.codes[length] = 0;
    this.length = length;
  }

  has({ codes, words }: FixedText, at: number): boolean {
    const last = at + codes.length - WORD;
    if (last + WORD > this.length) return false;
    for (let index = 0; index < words.length; index++) {
      const place = Math.min(at + WORD * index, last);
      if (this.view.getFloat64(2 * place, true) !== words[index]) return false;
    }
    if (words.length > 0) return true;
    for (let index = 0; index < codes.length; index++) {
      if (this.codes[at + index] !== codes[index]) return false;
    }
    return true;
  }
}

/** Text that is looked for again and again, made ready for `CodeUnits.has`. */
export class FixedText {
  readonly codes: Uint16Array;
  /** The codes in fours, of which the last may overlap the one before; or none. */
  readonly words: number[] = [];

  constructor(text: string) {
    this.codes = Uint16Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
    // Doubles are equal just when their bits are, unless they are zeros or NaN.
    if (text.length < WORD || !/^[\t-~]*$/.test(text)) return;
    const view = new DataView(this.codes.buffer);
    for (let at = 0; at < text.length; at += WORD) {
      this.words.push(view.getFloat64(2 * Math.min(at, text.length - WORD), true));
    }
  }
}
