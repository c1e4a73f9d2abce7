import type { MillraceError } from "../../../errors/millrace-error.js";
import type { InputFile, Origin } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import { TextChunk } from "../../../records/text-chunk.js";
import { BatchBuilder } from "../../../stream/batch-builder.js";
import { FieldWatch } from "../../../stream/field-watch.js";
import type { Batch, Host, Work } from "../../../stream/step.js";
import { jsonText } from "../../../text/json-text.js";
import { type Inference, inferenceFor, typedAsNumbers } from "../../../values/inference.js";
import { type BadRecords, noteSkipping, skipsBadRecords } from "./bad-records.js";
import { ColumnTypes } from "./column-types.js";
import type { BadRecord, ReadContext, ReaderChoice } from "./reader-definition.js";

/** Takes the rows that a scanner finds in one input: types them, numbers them and batches them. */
export class RowCollector implements ReadContext {
  line = 1;
  readonly inference: Inference;
  readonly skipsBadRecords: boolean;
  private ownFile: InputFile | undefined;
  private readonly output = new BatchBuilder();
  private readonly earlyComments = new BatchBuilder();
  private readonly columnTypes: ColumnTypes | undefined;
  private typedFields: FieldWatch | undefined;

  /** `input` says how far the job has read; it goes on from the inputs before this one. */
  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
    private readonly input: Origin,
    private readonly badRecords: BadRecords,
  ) {
    const { definition, options } = reader;
    const { types, decimalComma } = options;
    this.ownFile = input.file;
    if (input.file) noteSkipping(input.file, reader, host);
    const inference = inferenceFor({
      infer: host.settings.infer,
      octal: options.inferOctal,
      intsAsFloats: options.inferIntAsFloat,
    });
    this.inference = definition.format.nests ? typedAsNumbers(inference) : inference;
    this.skipsBadRecords = skipsBadRecords(options);
    if (types) this.typedFields = new FieldWatch("types", [], [...types.keys()], host);
    if (types || decimalComma) {
      const isTyped = definition.format.nests ?? false;
      this.columnTypes = new ColumnTypes({
        types,
        decimalComma,
        inference: this.inference,
        isTyped,
      });
    }
  }

  get file(): InputFile {
    if (!this.ownFile) {
      this.ownFile = this.input.file = { name: this.host.inputName, number: 1, recordsBefore: 0 };
      noteSkipping(this.ownFile, this.reader, this.host);
    }
    return this.ownFile;
  }

  /** What it has learned from the rows so far; see `Boundary`. */
  get state(): unknown {
    return this.typedFields?.unseenFields;
  }

  emit(row: Row, line: number, start?: number, end?: number): void {
    if (this.columnTypes !== undefined) {
      this.typedFields?.see(row.shape);
      const misfit = this.columnTypes.apply(row);
      if (misfit) {
        this.reject({ ...misfit, line, text: recordText(row, start, end) });
        return;
      }
    }
    row.file = this.ownFile ?? this.file;
    row.nr = ++this.input.nr;
    row.line = line;
    this.output.add(row);
  }

  reject(record: BadRecord): void {
    this.badRecords.reject(record, this.file.name, this.reader);
  }

  comment(text: string, isEarly = false): void {
    if (this.reader.options.passComments !== undefined) {
      (isEarly ? this.earlyComments : this.output).print(`${text}\n`, this.host);
    }
  }

  warn(warning: MillraceError): void {
    this.host.warn(warning);
  }

  /** Gives the rows so far. The rejects go first, since the rows may be the last that anyone waits for. */
  *flush(): Work<Batch> {
    const written = this.reader.options.rejects?.flush(this.host.settings.sandbox);
    if (written) yield written;
    if (this.earlyComments.size > 0) yield this.earlyComments.take(this.input);
    yield this.output.take(this.input);
  }

  /** Warns of names in the option `types` that no record had. It may be called again. */
  close(): void {
    this.typedFields?.warnOfNearMisses();
    this.typedFields = undefined;
  }
}

/** A record as it stood in the input, or as JSON if the scanner did not say where that was. */
function recordText(row: Row, start?: number, end?: number): string {
  if (start !== undefined && end !== undefined && row.source instanceof TextChunk) {
    return row.source.slice(start, end);
  }
  return jsonText(row.toMap(), { multiline: false });
}
