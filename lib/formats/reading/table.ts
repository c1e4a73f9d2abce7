import { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import type { TextChunk } from "../../records/text-chunk.js";
import { shapeOfFields } from "./field-names.js";
import type { ReadContext } from "./reader.js";

export interface TableOptions {
  readonly header: boolean;
  readonly ragged: boolean;
  readonly dedupeNames: boolean;
}

/** Matches the lines of a format with a header to that header. */
export class Table {
  private names: string[] | undefined = undefined;
  private shape: Shape | undefined = undefined;

  /** `padsShortLines` says whether a ragged line gets empty fields for those it lacks, or none. */
  constructor(
    private readonly options: TableOptions,
    private readonly context: ReadContext,
    private readonly padsShortLines: boolean,
  ) {}

  /** Makes the next line a header again. */
  restart(): void {
    this.names = this.shape = undefined;
  }

  /** Takes a line whose fields are the last ones in the chunk, from `firstField` on. */
  addLine(chunk: TextChunk, firstField: number, start: number, end: number): void {
    const count = chunk.size - firstField;
    if (this.shape && count === this.names?.length) {
      this.context.emit(new Row(this.shape, chunk, firstField), this.context.line);
      return;
    }
    const text = chunk.text.slice(start, end);
    if (count <= 1 && text.trim() === "") return;
    if (this.names) this.addRaggedLine(chunk, firstField, this.names, text);
    else this.addFirstLine(chunk, firstField, start, end);
  }

  private addFirstLine(chunk: TextChunk, firstField: number, start: number, end: number): void {
    const { header, dedupeNames } = this.options;
    const nameAt = (index: number): string =>
      header ? chunk.textAt(firstField + index) : String(index + 1);
    this.names = Array.from({ length: chunk.size - firstField }, (_, index) => nameAt(index));
    this.shape = shapeOfFields(this.names, dedupeNames);
    if (!header) this.addLine(chunk, firstField, start, end);
  }

  private addRaggedLine(chunk: TextChunk, firstField: number, names: string[], text: string): void {
    const { context, options } = this;
    if (!options.ragged) {
      const count = chunk.size - firstField;
      context.reject({
        reason: `the line has ${count} ${count === 1 ? "field" : "fields"}, but the header has ${names.length}`,
        line: context.line,
        text,
        hint: "To accept lines of any length, use --allow-ragged-csv-input (ragged).",
      });
      return;
    }
    while (this.padsShortLines && chunk.size - firstField < names.length) chunk.addDecodedField("");
    const own = Array.from(
      { length: chunk.size - firstField },
      (_, index) => names.at(index) ?? String(index + 1),
    );
    context.emit(new Row(shapeOfFields(own, options.dedupeNames), chunk, firstField), context.line);
  }
}
