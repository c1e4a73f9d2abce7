import { type MillraceError, MillraceWarning } from "../../../errors/millrace-error.js";
import type { ColumnRun } from "../../../records/column-run.js";
import type { InputFile, Origin } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import { BatchBuilder } from "../../../stream/batch-builder.js";
import { ColumnBatch } from "../../../stream/column-batch.js";
import type { Batch, Host, Work } from "../../../stream/step.js";
import { type Inference, inferenceFor, typedAsNumbers } from "../../../values/inference.js";
import { checkTotals } from "../cleaning/footer.js";
import { type CleanTarget, RowCleaner } from "../cleaning/row-cleaner.js";
import { RecentRows } from "../cleaning/totals.js";
import { type BadRecords, noteSkipping, skipsBadRecords } from "./bad-records.js";
import type { BadRecord, ReadContext, ReaderChoice } from "./reader-definition.js";

/** How the hints of readers end where `--auto` would settle the matter. */
const AUTO_ADVICE = /, or (?:use )?--auto \(auto\)/g;

/** Takes the rows that a scanner finds in one input: cleans them, numbers them and batches them. */
export class RowCollector implements ReadContext, CleanTarget {
  line = 1;
  readonly inference: Inference;
  readonly skipsBadRecords: boolean;
  private ownFile: InputFile | undefined;
  private readonly output = new BatchBuilder();
  private readonly earlyComments = new BatchBuilder();
  private readonly cleaner: RowCleaner | undefined = undefined;
  private columns: ColumnBatch | undefined;
  private readonly recent = new RecentRows();
  private isEnded = false;

  /** `input` says how far the job has read; it goes on from the inputs before this one. */
  constructor(
    private readonly reader: ReaderChoice,
    private readonly host: Host,
    private readonly input: Origin,
    private readonly badRecords: BadRecords,
  ) {
    const { definition, options } = reader;
    this.ownFile = input.file;
    if (input.file) noteSkipping(input.file, reader, host);
    const inference = inferenceFor({
      infer: host.settings.infer,
      octal: options.inferOctal,
      intsAsFloats: options.inferIntAsFloat,
    });
    this.inference = definition.format.nests ? typedAsNumbers(inference) : inference;
    this.skipsBadRecords = skipsBadRecords(options);
    if (RowCleaner.isWanted(options)) this.cleaner = new RowCleaner(reader, host, this);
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
    return this.cleaner?.unseenFields;
  }

  /** Whether it holds nothing back, so that the input can be cut here. */
  get canBeCut(): boolean {
    return this.cleaner?.canBeCut ?? true;
  }

  /** Makes this file the origin of the rows from now on. */
  continueAs(file: InputFile): void {
    if (file !== this.ownFile) noteSkipping(file, this.reader, this.host);
    this.ownFile = this.input.file = file;
  }

  emit(row: Row, line: number, start?: number, end?: number): void {
    if (this.cleaner === undefined) this.accept(row, line);
    else this.cleaner.add({ row, line, start, end });
  }

  emitColumns(run: ColumnRun): void {
    const { input, line } = this;
    this.line += run.size;
    if (this.cleaner === undefined) {
      this.columns = new ColumnBatch(run, { file: this.file, nr: input.nr + 1, line }, input);
      input.nr += run.size;
    } else {
      for (let index = 0; index < run.size; index++) this.emit(run.rowAt(index), line + index);
    }
  }

  reject(record: BadRecord): void {
    if (this.cleaner === undefined) this.refuse(record);
    else this.cleaner.add(record);
  }

  noteHeader(): void {
    this.cleaner?.addHeader(this.line);
  }

  accept(row: Row, line: number): void {
    row.file = this.ownFile ?? this.file;
    row.nr = ++this.input.nr;
    row.line = line;
    this.output.add(row);
  }

  refuse(record: BadRecord): void {
    const hint = this.applicableHint(record.hint);
    this.badRecords.reject({ ...record, hint }, this.file.name, this.reader);
  }

  comment(text: string, isEarly = false): void {
    if (this.reader.options.passComments !== undefined) {
      (isEarly ? this.earlyComments : this.output).print(`${text}\n`, this.host);
    }
  }

  warn(warning: MillraceError): void {
    this.host.warn(this.withApplicableHint(warning));
  }

  warnOnce(key: string, warning: () => MillraceError): void {
    this.host.warnOnce(`input ${this.file.number}: ${key}`, () =>
      this.withApplicableHint(warning()),
    );
  }

  /** Is called when the whole input has been scanned, before the last `flush`. */
  end(): void {
    const { nullFields, nullValues, isGuessed } = this.reader.options;
    if (nullFields && !nullValues && !isGuessed) {
      const reason = "--null-fields (nullFields) does nothing without --null-values (nullValues)";
      this.host.warnOnce(reason, () => new MillraceWarning("BAD_OPTION", reason));
    }
    this.cleaner?.end();
    this.isEnded = true;
  }

  /**
   * Gives the rows so far. The rejects are written first, since a consumer may end the job as soon
   * as it has these rows.
   */
  *flush(): Work<Batch> {
    const written = this.reader.options.rejects?.flush(this.host.settings.sandbox);
    if (written) yield written;
    if (this.earlyComments.size > 0) yield this.earlyComments.take(this.input);
    const batch = this.columns ?? this.output.take(this.input);
    this.columns = undefined;
    // Parquet and Arrow have no row of totals, and looking for one would decode every column.
    const { binary, nests } = this.reader.definition.format;
    if (!(binary && nests)) this.recent.addAll(batch.items);
    const warning = this.isEnded
      ? checkTotals(this.recent, this.reader.options.skipFooter)
      : undefined;
    if (warning) this.warn(warning);
    yield batch;
  }

  /** Warns of names in the options that no record had. It may be called again. */
  close(): void {
    this.cleaner?.close();
  }

  /** It is no use to suggest `--auto` to someone who has given it. */
  private applicableHint(hint: string | undefined): string | undefined {
    return this.reader.options.isGuessed ? hint?.replace(AUTO_ADVICE, "") : hint;
  }

  private withApplicableHint(warning: MillraceError): MillraceError {
    const hint = this.applicableHint(warning.hint);
    if (hint === warning.hint) return warning;
    const { code, reason, file, line, field, text } = warning;
    return new MillraceWarning(code, reason, { file, line, field, text, hint });
  }
}
