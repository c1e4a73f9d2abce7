import type { Inference } from "../values/inference.js";
import type { Value } from "../values/value.js";
import { ReusedText } from "./reused-text.js";
import type { Source } from "./source.js";

/** A guess at the characters that a field takes up, to size the table of bounds. */
const TYPICAL_FIELD_LENGTH = 6;

/** A format with its separators. It is a symbol, since those are the quickest to compare. */
export type Dialect = symbol;

export function dialectOf(format: string, ...separators: string[]): Dialect {
  return Symbol.for(JSON.stringify([format, ...separators]));
}

/** A chunk of input text, with the start and end of each field that a reader found in it. */
export class TextChunk extends ReusedText implements Source {
  mayNest = false;
  /** The number of fields found. A reader may lower it, to take back an unfinished record. */
  size = 0;
  /** Two numbers a field: its start and end in the text, or the complement of its index in `decoded`. */
  protected bounds: Int32Array;
  protected readonly decoded: string[] = [];
  private hasIsolatedFields = false;

  /**
   * A reader that names a `dialect` promises that a run of fields added with `addField`, with what
   * stands between them, is what a writer of that dialect would write.
   */
  constructor(
    text: string,
    readonly inference: Inference,
    readonly dialect?: Dialect,
  ) {
    super(text);
    this.bounds = new Int32Array(
      2 * Math.ceil(Math.min(text.length, 1 << 17) / TYPICAL_FIELD_LENGTH) + 2,
    );
  }

  /** Whether a source is a chunk whose fields are their own text. A subclass has its own way. */
  static isPlain(source: Source): source is TextChunk {
    return source.constructor === TextChunk;
  }

  /** An estimate of the memory that it takes, with its text as a string and as bytes. */
  get memorySize(): number {
    const decoded = this.decoded.reduce((sum, text) => sum + 32 + text.length, 0);
    return 2 * Buffer.byteLength(this.text) + this.bounds.byteLength + decoded;
  }

  addField(start: number, end: number): void {
    const at = 2 * this.size++;
    if (at === this.bounds.length) this.grow();
    this.bounds[at] = start;
    this.bounds[at + 1] = end;
  }

  /** Adds a field that can be copied by itself, but not with what stands around it. */
  addIsolatedField(start: number, end: number): void {
    this.addField(start, end);
    this.hasIsolatedFields = true;
  }

  /** Adds a field that cannot be copied from the text as it stands, such as one with escapes. */
  addDecodedField(text: string): void {
    this.addField(~this.decoded.length, 0);
    this.decoded.push(text);
  }

  valueAt(field: number): Value {
    const start = this.bounds[2 * field];
    if (start >= 0) return this.inference(this.text, start, this.bounds[2 * field + 1]);
    const text = this.decoded[~start];
    return this.inference(text, 0, text.length);
  }

  textAt(field: number): string {
    const start = this.bounds[2 * field];
    return start >= 0 ? this.text.slice(start, this.bounds[2 * field + 1]) : this.decoded[~start];
  }

  /** How many fields from the first on, up to `most`, can be copied in one piece. */
  countVerbatim(first: number, most: number): number {
    if (most === 0 || (this.decoded.length === 0 && !this.hasIsolatedFields)) return most;
    const { bounds } = this;
    if (bounds[2 * first] < 0) return 0;
    let count = 1;
    for (let at = 2 * first + 2; count < most && bounds[at] >= 0; at += 2, count++) {
      // What stands around a lone field makes more than the one character of a separator.
      if (this.hasIsolatedFields && bounds[at] !== bounds[at - 1] + 1) break;
    }
    return count;
  }

  /** Where a field starts in the text. It is negative for a decoded field. */
  startOf(field: number): number {
    return this.bounds[2 * field];
  }

  endOf(field: number): number {
    return this.bounds[2 * field + 1];
  }

  /**
   * The text as UTF-8, if the bounds of the fields count its bytes. At least 16 more bytes of any
   * value follow it, so that it can be read a word at a time.
   */
  utf8(): DataView | undefined {
    return this.asciiBytes();
  }

  /** Where the text that `textAt` gives starts in `utf8()`. It is negative if it is not there. */
  textStartOf(field: number): number {
    return this.bounds[2 * field];
  }

  textEndOf(field: number): number {
    return this.bounds[2 * field + 1];
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.bounds.length);
    larger.set(this.bounds);
    this.bounds = larger;
  }
}
