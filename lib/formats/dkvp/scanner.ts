import { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import { dialectOf, TextChunk } from "../../records/text-chunk.js";
import type { Regex } from "../../text/regex/regex.js";
import { CodeUnits } from "../core/scanning/code-units.js";
import { commentByteOf, NameReader, scanBytes } from "../core/simd/byte-scan.js";
import type { KernelExports } from "../../kernel/kernel.js";
import { DkvpTemplate } from "./template.js";
import { checkJson, checkPairs } from "../core/reading/format-signs.js";
import { type LineOptions, LineScanner } from "../core/scanning/line-scanner.js";
import { NameTracker, REPEATS_FOR_TEMPLATE } from "../core/scanning/field-names.js";
import type { Boundary, FormatWarning, ReadContext } from "../core/reading/reader.js";
import { type Separators, separatorsOf, type SplitOptions } from "../core/scanning/separators.js";

export interface DkvpOptions extends LineOptions, SplitOptions {
  readonly separator: string;
  readonly pairSeparator: string;
  readonly pairSeparatorRegex: Regex | undefined;
  readonly dedupeNames: boolean;
  readonly countUnnamed: boolean;
  readonly warnOfOtherFormats: boolean;
}

/** The kernel needs two different ASCII characters, of which neither is NUL or a line end. */
const KERNEL_SEPARATOR = /^[^\0\n\r\x80-\uffff]$/;

export class DkvpScanner extends LineScanner {
  private readonly separators: Separators;
  private readonly pairSeparators: Separators;
  private readonly names: NameTracker;
  private readonly namesInBytes: NameReader;
  private readonly units = new CodeUnits();
  private template: DkvpTemplate | undefined;
  private unnamed = 0;

  constructor(
    private readonly options: DkvpOptions,
    context: ReadContext,
  ) {
    super(options, context);
    const { separator, separatorRegex, pairSeparator, pairSeparatorRegex } = options;
    this.separators = separatorsOf(separator, separatorRegex);
    this.pairSeparators = separatorsOf(pairSeparator, pairSeparatorRegex);
    this.names = new NameTracker(options.dedupeNames);
    this.namesInBytes = new NameReader(options.dedupeNames);
    if (!separatorRegex && !pairSeparatorRegex) {
      this.dialect = dialectOf("dkvp", separator, pairSeparator);
    }
  }

  boundary(): Boundary | undefined {
    return this.lineBoundary("");
  }

  checkFormat(firstLines: readonly string[]): FormatWarning | undefined {
    const { warnOfOtherFormats, pairSeparator, pairSeparatorRegex } = this.options;
    if (!warnOfOtherFormats || pairSeparatorRegex) return undefined;
    return checkJson(firstLines, "DKVP") ?? checkPairs(firstLines, pairSeparator);
  }

  override scan(text: string, isLast: boolean): number {
    this.units.load(text);
    return super.scan(text, isLast);
  }

  override scanBytes(bytes: Buffer): number {
    const { context, dialect, options } = this;
    const separators = [options.separator, options.pairSeparator];
    const [separator, pairSeparator] = separators.map((text) => text.charCodeAt(0));
    const isSimple =
      separators.every((text) => KERNEL_SEPARATOR.test(text)) && separator !== pairSeparator;
    if (!isSimple || dialect === undefined || !this.lineEnds.isAtStandardLineStart) return 0;
    const scan = (kernel: KernelExports, length: number): void => {
      kernel.scanPairs(length, separator, pairSeparator, commentByteOf(this.commentPrefix));
    };
    const createChunk = (text: Buffer): TextChunk =>
      new TextChunk(text, context.inference, dialect);
    return scanBytes(bytes, { scan, createChunk, shape: this.namesInBytes }, context);
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    const { template, context } = this;
    const firstField = chunk.size;
    if (template?.scan(this.units, chunk, start, end)) {
      this.names.repeats = 0;
      context.emit(new Row(template.shape, chunk, firstField), context.line, start, end);
    } else {
      chunk.size = firstField;
      const shape = this.scanPairs(chunk, start, end);
      context.emit(new Row(shape, chunk, firstField), context.line, start, end);
    }
    return end;
  }

  private scanPairs(chunk: TextChunk, start: number, end: number): Shape {
    const { separators, names } = this;
    let isAfterGap = false;
    let position = 0;
    this.unnamed = 0;
    names.startRecord();
    for (let at = start; at < end; at = separators.after) {
      const fieldEnd = separators.find(chunk.text, at, end);
      if (fieldEnd > at || !this.options.repeatSeparator) position++;
      if (fieldEnd > at) this.addPair(chunk, at, fieldEnd, position, isAfterGap);
      isAfterGap = fieldEnd === at;
    }
    const shape = names.endRecord();
    if (names.repeats === REPEATS_FOR_TEMPLATE) this.template = this.templateFor(shape);
    return shape;
  }

  private templateFor(shape: Shape): DkvpTemplate | undefined {
    const { separator, pairSeparator } = this.options;
    const isSimple =
      this.dialect !== undefined && separator.length === 1 && !pairSeparator.includes(separator);
    if (!isSimple || this.unnamed > 0 || shape.isRenamed) return undefined;
    const labels = shape.names.map((name) => name + pairSeparator);
    return new DkvpTemplate(shape, labels, separator);
  }

  private addPair(
    chunk: TextChunk,
    start: number,
    end: number,
    position: number,
    isAfterGap: boolean,
  ): void {
    const { text } = chunk;
    const nameEnd = this.pairSeparators.find(text, start, end);
    if (nameEnd === end) {
      this.unnamed++;
      this.names.add(String(this.options.countUnnamed ? this.unnamed : position));
      chunk.addDecodedField(text.slice(start, end));
      return;
    }
    this.names.add(text.slice(start, nameEnd));
    const valueStart = this.pairSeparators.after;
    // A writer copies neighbouring fields in one piece, which here would copy the doubled
    // separator.
    if (isAfterGap) chunk.addIsolatedField(valueStart, end);
    else chunk.addField(valueStart, end);
  }
}
