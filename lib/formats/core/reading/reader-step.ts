import { locate, type MillraceError } from "../../../errors/millrace-error.js";
import { type Packing, Unpacker } from "../../../io/unpacker.js";
import type { InputFile, Origin } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import { TextChunk } from "../../../records/text-chunk.js";
import { BatchBuilder } from "../../../stream/batch-builder.js";
import { FieldWatch } from "../../../stream/field-watch.js";
import { type Batch, type Host, type Step, type Work } from "../../../stream/step.js";
import { type Inference, inferenceFor, typedAsNumbers } from "../../../values/inference.js";
import { jsonText } from "../../../text/json-text.js";
import { type BadRecords, skipsBadRecords } from "./bad-records.js";
import { ColumnTypes } from "./column-types.js";
import type { Fault, ReadContext, ReaderChoice } from "./reader.js";
import { TextFeed } from "./text-feed.js";

/** A larger chunk is taken in pieces of this size, so that batches stay small. */
const PIECE_SIZE = 1 << 16;

interface InputSetup {
  /** How far the job has read; it goes on from the inputs before this one. */
  readonly input: Origin;
  readonly packing: Packing;
  readonly badRecords: BadRecords;
}

/** Reads one input: unpacks it, has the format's scanner find the rows, and batches them. */
export class ReaderStep implements Step, ReadContext {
  line = 1;
  readonly inference: Inference;
  readonly skipsBadRecords: boolean;
  private ownFile: InputFile | undefined;
  private readonly output = new BatchBuilder();
  private readonly earlyComments = new BatchBuilder();
  private hasStarted = false;
  private readonly input: Origin;
  private readonly unpacker: Unpacker;
  private readonly feed: TextFeed;
  private readonly badRecords: BadRecords;
  private readonly columnTypes: ColumnTypes | undefined;
  private typedFields: FieldWatch | undefined;

  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
    { input, packing, badRecords }: InputSetup,
  ) {
    const { definition, options } = reader;
    const { types, decimalComma } = options;
    this.input = input;
    this.ownFile = input.file;
    const inference = inferenceFor({
      infer: host.settings.infer,
      octal: options.inferOctal,
      intsAsFloats: options.inferIntAsFloat,
    });
    this.inference = definition.format.nests ? typedAsNumbers(inference) : inference;
    this.skipsBadRecords = skipsBadRecords(options);
    this.badRecords = badRecords;
    this.unpacker = new Unpacker(packing);
    this.feed = new TextFeed(definition.create(options, this), options, this);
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
    return (this.ownFile ??= this.input.file =
      { name: this.host.inputName, number: 1, recordsBefore: 0 });
  }

  write(chunk: Buffer | string): Work<Batch> {
    return this.read(this.unpacker.write(chunk));
  }

  *end(): Work<Batch> {
    yield* this.read(this.unpacker.end());
    yield* this.scan(Buffer.alloc(0), true);
    this.close();
  }

  /** It may be called again. What is left to say is said here, since an early stop skips `end`. */
  close(): void {
    this.unpacker.close();
    this.feed.judgeSample();
    this.typedFields?.warnOfNearMisses();
    this.typedFields = undefined;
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

  reject(fault: Fault): void {
    this.badRecords.reject(fault, this.file.name, this.reader);
  }

  comment(text: string, isEarly = false): void {
    if (this.reader.options.passComments !== undefined) {
      (isEarly ? this.earlyComments : this.output).print(`${text}\n`, this.host);
    }
  }

  warn(warning: MillraceError): void {
    this.host.warn(warning);
  }

  private *read(unpacked: Work<Buffer | string>): Work<Batch> {
    const { name } = this.file;
    const { rejects } = this.reader.options;
    if (!this.hasStarted && rejects && name !== undefined) rejects.refuseToBe(name);
    this.hasStarted = true;
    try {
      for (const chunk of unpacked) {
        if (chunk instanceof Promise) yield chunk;
        else for (const piece of piecesOf(chunk)) yield* this.scan(piece, false);
      }
    } catch (error) {
      throw locate(error, { file: name });
    }
  }

  private *scan(piece: Buffer | string, isLast: boolean): Work<Batch> {
    try {
      this.feed.write(piece, isLast);
    } catch (error) {
      // Rows that were read before the failure still go out.
      yield* this.flush();
      throw locate(error, { file: this.file.name, line: this.line });
    }
    yield* this.flush();
  }

  /** The rejects go first, since the rows may be the last that anyone waits for. */
  private *flush(): Work<Batch> {
    const written = this.reader.options.rejects?.flush();
    if (written) yield written;
    if (this.earlyComments.size > 0) yield this.earlyComments.take(this.input);
    yield this.output.take(this.input);
  }
}

function* piecesOf(chunk: Buffer | string): Iterable<Buffer | string> {
  for (let at = 0; at < chunk.length; at += PIECE_SIZE) {
    const end = at + PIECE_SIZE;
    yield typeof chunk === "string" ? chunk.slice(at, end) : chunk.subarray(at, end);
  }
}

/** A record as it stood in the input, or as JSON if the scanner did not say where that was. */
function recordText(row: Row, start?: number, end?: number): string {
  if (start !== undefined && row.source instanceof TextChunk) {
    return row.source.text.slice(start, end);
  }
  return jsonText(row.toMap(), { multiline: false });
}
