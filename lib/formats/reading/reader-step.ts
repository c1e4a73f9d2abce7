import { excerpt, MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import { Decoder } from "../../io/decoder.js";
import { type InputFile, type Origin, startOfInput } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import { Batch, type Host, printAmong, type Step, type Work } from "../../stream/step.js";
import { type Inference, inferenceFor } from "../../values/inference.js";
import { Backlog } from "./backlog.js";
import type { Fault, ReadContext, ReaderChoice, Scanner } from "./reader.js";

/** A larger chunk is taken in pieces of this size, so that batches stay small. */
const PIECE_SIZE = 1 << 16;

/** Reads one input: decodes its bytes, has the format's scanner find the rows, and batches them. */
export class ReaderStep implements Step, ReadContext {
  line = 1;
  readonly inference: Inference;
  private ownFile: InputFile | undefined;
  private items: (Row | string)[] = [];
  private skipped = 0;
  private readonly decoder = new Decoder();
  private readonly scanner: Scanner;
  private readonly backlog: Backlog;

  /** `input` goes on from the files before this one, if there were any. */
  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
    private readonly input: Origin = startOfInput(),
  ) {
    const { definition, options } = reader;
    this.ownFile = input.file;
    this.inference = inferenceFor({
      infer: host.settings.infer,
      octal: options.inferOctal,
      intsAsFloats: options.inferIntAsFloat,
    });
    this.scanner = definition.create(options, this);
    this.backlog = new Backlog(this.scanner);
  }

  get file(): InputFile {
    return (this.ownFile ??= this.input.file =
      { name: this.host.inputName, number: 1, recordsBefore: 0 });
  }

  *write(chunk: Buffer | string): Work<Batch> {
    // No piece is larger than the limit, so a record past the limit always leaves a backlog.
    const size = Math.min(PIECE_SIZE, this.reader.options.maxRecordBytes);
    for (let at = 0; at < chunk.length; at += size) {
      const piece =
        typeof chunk === "string" ? chunk.slice(at, at + size) : chunk.subarray(at, at + size);
      yield* this.scan(this.decoder.write(piece), false);
    }
  }

  *end(): Work<Batch> {
    yield* this.scan(this.decoder.end(), true);
    if (this.skipped > 0) {
      const reason = `skipped ${this.skipped} bad ${this.skipped === 1 ? "record" : "records"}`;
      this.warn(new MillraceWarning("BAD_RECORD", reason, { file: this.file.name }));
    }
  }

  emit(row: Row, line: number): void {
    row.file = this.ownFile ?? this.file;
    row.nr = ++this.input.nr;
    row.line = line;
    this.items.push(row);
  }

  reject({ reason, hint, ...details }: Fault): void {
    const { skipBadRecords } = this.reader.options;
    const skipHint = "To go on past such records, use --skip-bad-records (skipBadRecords).";
    const hints = [`The text is ${excerpt(details.text)}.`, hint, skipBadRecords ? "" : skipHint];
    const error = new MillraceError("BAD_RECORD", reason, {
      ...details,
      file: this.file.name,
      hint: hints.filter(Boolean).join("\n"),
    });
    if (!skipBadRecords) throw error;
    this.skipped++;
    this.host.reportBadRecord(error);
  }

  comment(text: string): void {
    if (this.reader.options.passComments !== undefined) {
      printAmong(this.items, `${text}\n`, this.host);
    }
  }

  warn(warning: MillraceError): void {
    this.host.warn(warning);
  }

  /** Rows that were read before a failure still go out. */
  private *scan(text: string, isLast: boolean): Work<Batch> {
    try {
      this.backlog.scan(text, isLast);
      this.checkRecordSize();
    } catch (error) {
      yield this.flush();
      throw error;
    }
    yield this.flush();
  }

  private checkRecordSize(): void {
    const limit = this.reader.options.maxRecordBytes;
    if (this.backlog.bytes <= limit) return;
    throw new MillraceError("LIMIT_EXCEEDED", `the record is longer than ${limit} bytes`, {
      file: this.file.name,
      line: this.line,
      hint: "Look for a quote or bracket that is not closed, or raise --max-record-bytes (maxRecordBytes).",
    });
  }

  private flush(): Batch {
    const batch = new Batch(this.items, this.input);
    this.items = [];
    return batch;
  }
}
