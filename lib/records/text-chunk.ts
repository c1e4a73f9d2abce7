import { NINE, POINT, ZERO } from "../values/characters.js";
import { type Inference, inferNumberSlice, inferSlice } from "../values/inference.js";
import { readDecimal } from "../values/number-bytes.js";
import { Numeral, type Value } from "../values/value.js";
import { ReusedText } from "./reused-text.js";
import type { Source } from "./source.js";

/** A guess at the characters that a field takes up, to size the table of bounds. */
const TYPICAL_FIELD_LENGTH = 6;

const NO_BOUNDS = new Int32Array(0);

/** A format with its separators. It is a symbol, since those are the quickest to compare. */
export type Dialect = symbol;

export function dialectOf(format: string, ...separators: string[]): Dialect {
  return Symbol.for(JSON.stringify([format, ...separators]));
}

/** A chunk of input text, with the start and end of each field that a reader found in it. */
export class TextChunk extends ReusedText implements Source {
  private static count = 0;
  /**
   * Identifies the chunk within its thread, for code that must not keep it alive by a reference.
   */
  readonly id = ++TextChunk.count;
  mayNest = false;
  /** The number of fields found. A reader may lower it, to take back an unfinished record. */
  size = 0;
  /**
   * Two numbers for each field: its start and its end. The start is complemented for a field that a
   * writer may have to quote or escape. If the end is 0 too, it is an index in `decoded`.
   */
  bounds: Int32Array = NO_BOUNDS;
  /** Whether more than a separator stands between some fields, such as quotes. */
  hasIsolatedFields = false;
  private readonly decoded: string[] = [];
  /** The bytes, if the usual numbers can be read straight from them. */
  private readonly numberBytes: Buffer | undefined;

  /**
   * A reader that names a `dialect` promises that a run of fields added with `addField`, with what
   * stands between them, is what a writer of that dialect would write.
   */
  constructor(
    content: string | Buffer,
    readonly inference: Inference,
    readonly dialect?: Dialect,
  ) {
    super(content);
    const isUsual = inference === inferSlice || inference === inferNumberSlice;
    this.numberBytes = isUsual ? this.bytes : undefined;
  }

  /**
   * Whether a source is a `TextChunk` itself. A subclass such as `JsonChunk` reads its fields by
   * other rules.
   */
  static isPlain(source: Source): source is TextChunk {
    return source.constructor === TextChunk;
  }

  /** An estimate of the memory that it takes, with its text as a string and as bytes. */
  get memorySize(): number {
    const decoded = this.decoded.reduce((sum, text) => sum + 32 + text.length, 0);
    const byteLength = this.bytes?.length ?? Buffer.byteLength(this.text);
    return 2 * byteLength + this.bounds.byteLength + decoded;
  }

  /** Whether the text of some field is not within the chunk's own. */
  get hasDecodedFields(): boolean {
    return this.decoded.length > 0;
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
    if (start >= 0) return this.infer(start, this.bounds[2 * field + 1]);
    const text = this.textAt(field);
    return this.inference(text, 0, text.length);
  }

  textAt(field: number): string {
    const start = this.bounds[2 * field];
    const end = this.bounds[2 * field + 1];
    if (start >= 0) return this.slice(start, end);
    return end === 0 ? this.decoded[~start] : this.slice(~start, end);
  }

  /** How many fields from the first on, up to `most`, can be copied in one piece. */
  countVerbatim(first: number, most: number): number {
    if (most === 0 || (this.decoded.length === 0 && !this.hasIsolatedFields)) return most;
    const { bounds } = this;
    if (bounds[2 * first] < 0) return 0;
    let count = 1;
    for (let at = 2 * first + 2; count < most && bounds[at] >= 0; at += 2, count++) {
      // What stands around an isolated field is more than the one character of a separator.
      if (this.hasIsolatedFields && bounds[at] !== bounds[at - 1] + 1) break;
    }
    return count;
  }

  /** Where a field starts in the text. It is negative for one that cannot be copied as it stands. */
  startOf(field: number): number {
    return this.bounds[2 * field];
  }

  endOf(field: number): number {
    return this.bounds[2 * field + 1];
  }

  /** Where the text that `textAt` gives starts in `utf8()`. It is negative if it is not there. */
  textStartOf(field: number): number {
    const start = this.bounds[2 * field];
    return start >= 0 || this.bounds[2 * field + 1] === 0 ? start : ~start;
  }

  textEndOf(field: number): number {
    return this.bounds[2 * field + 1];
  }

  /** The typed value of a range of the text. */
  protected infer(start: number, end: number): Value {
    const bytes = this.numberBytes;
    if (bytes === undefined) return this.inferText(start, end);
    if (bytes[start] > NINE) return this.slice(start, end);
    const number = readDecimal(bytes, start, end);
    if (Number.isNaN(number)) return this.inferText(start, end);
    return bytes[end - 1] === ZERO ? this.withSpelling(number, start, end) : number;
  }

  /** A decimal that ends in a zero keeps its text, unless it is an int. */
  private withSpelling(number: number, start: number, end: number): Value {
    let at = end - 1;
    while (at > start && this.codeAt(at) !== POINT) at--;
    return at > start ? new Numeral(number, true, this.decode(start, end)) : number;
  }

  private inferText(start: number, end: number): Value {
    if (!this.needsDecoding(start, end)) return this.inference(this.text, start, end);
    const text = this.slice(start, end);
    return this.inference(text, 0, text.length);
  }

  private grow(): void {
    const likely = Math.ceil(Math.min(this.length, 1 << 17) / TYPICAL_FIELD_LENGTH) + 1;
    const larger = new Int32Array(2 * Math.max(this.bounds.length, likely));
    larger.set(this.bounds);
    this.bounds = larger;
  }
}
