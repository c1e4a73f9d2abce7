import { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import { TextChunk } from "../../../records/text-chunk.js";
import { skipBlanks } from "./blanks.js";
import { type LineOptions, LineScanner } from "./line-scanner.js";
import { NameTracker } from "./field-names.js";
import type { CommonReadOptions } from "../reading/read-options.js";
import type { ReadContext } from "../reading/reader-definition.js";
import { RecordSize } from "../reading/limits.js";

export interface ParagraphOptions extends LineOptions, Pick<CommonReadOptions, "maxRecordBytes"> {
  readonly dedupeNames: boolean;
}

/** The scanner of a format that has a field on each line, and blank lines between records. */
export abstract class ParagraphScanner extends LineScanner {
  /** The values of the unfinished record. They are text, since a record may span chunks. */
  protected readonly values: string[] = [];
  private readonly names: NameTracker;
  private readonly size: RecordSize;
  private chunk: TextChunk;
  private firstLine = 0;

  constructor(options: ParagraphOptions, context: ReadContext) {
    super(options, context);
    this.names = new NameTracker(options.dedupeNames);
    this.size = new RecordSize(options.maxRecordBytes, context);
    this.chunk = new TextChunk("", context.inference);
  }

  get heldFromLine(): number | undefined {
    return this.values.length > 0 ? this.firstLine : undefined;
  }

  override canSkipLine(): boolean {
    return false;
  }

  protected scanRecord(chunk: TextChunk, start: number, end: number): number {
    this.chunk = chunk;
    if (this.endsRecord(chunk.text, start, end)) {
      this.finish();
      return end;
    }
    if (this.values.length === 0) {
      this.firstLine = this.context.line;
      this.size.reset();
    }
    this.size.add(end - start, this.firstLine);
    this.scanLine(chunk.text, start, end);
    return end;
  }

  protected endsRecord(text: string, start: number, end: number): boolean {
    return skipBlanks(text, start, end) === end;
  }

  protected abstract scanLine(text: string, start: number, end: number): void;

  protected addField(name: string, value: string): void {
    this.names.add(name);
    this.values.push(value);
  }

  /** Adds to the value of the last field. */
  protected continueField(more: string, line: string): void {
    if (this.values.length > 0) this.values[this.values.length - 1] += more;
    else this.reject("the line continues a field, but none comes before it", line);
  }

  /** The position of the colon in a `Name: value` line. A line without one is rejected, and gives -1. */
  protected colonOf(line: string): number {
    const colon = line.indexOf(":");
    if (colon < 0) this.reject('the line is not of the form "Name: value"', line);
    return colon;
  }

  protected override finish(): void {
    if (this.values.length === 0) return;
    const row = this.rowOf(this.names.endRecord());
    this.names.startRecord();
    this.values.length = 0;
    this.context.emit(row, this.firstLine);
  }

  protected rowOf(shape: Shape): Row {
    const row = new Row(shape, this.chunk, this.chunk.size);
    for (const value of this.values) this.chunk.addDecodedField(value);
    return row;
  }

  private reject(reason: string, text: string): void {
    const hint = text.startsWith("#")
      ? "To skip comments, use --skip-comments (skipComments)."
      : undefined;
    this.context.reject({ reason, line: this.context.line, text, hint });
  }
}
