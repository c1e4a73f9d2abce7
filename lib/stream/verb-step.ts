import { locate, type MillraceError } from "../errors/millrace-error.js";
import { type Origin, placeOf, startOfInput } from "../records/origin.js";
import type { Row } from "../records/row.js";
import type { VerbMeter } from "../sandbox/fan-out.js";
import { parseUnder } from "../sandbox/gate.js";
import type { Random } from "../values/random.js";
import { VerbCheckpointing } from "./barriers/verb-checkpointing.js";
import { BatchBuilder } from "./batch-builder.js";
import { ColumnBatch } from "./column-batch.js";
import { FieldWatch, type SeenFields } from "./watches/field-watch.js";
import { NumberWatch, type NumberWatchState } from "./watches/number-watch.js";
import { fieldsNamedBy, type OptionBag } from "../options/options.js";
import type { Settings } from "./settings.js";
import type { PartOffset, SplitStep } from "./splitting.js";
import { type Batch, BATCH_SIZE, type Host, type Work } from "./step.js";
import { takeTurns } from "./taking-turns.js";
import type {
  Outcome,
  TextDetails,
  VerbContext,
  VerbDefinition,
  VerbLogic,
} from "./verb-definition.js";

/** The most rows that go into one output batch while an input batch is being worked on. */
const MAX_OUTPUT_ROWS = 4 * BATCH_SIZE;

interface VerbPartial {
  readonly fields: SeenFields;
  readonly numbers: NumberWatchState;
  readonly own: unknown;
}

/** Runs a verb's logic over batches, and is that logic's context. */
export class VerbStep implements SplitStep, VerbContext {
  isSatisfied = false;
  readonly settings: Settings;
  readonly random: Random;
  readonly tick?: () => Work<Batch>;
  readonly checkpointing: VerbCheckpointing;
  private input = startOfInput();
  /** The origin while no row is being worked on, as in `start` and `end`. */
  private place: Origin = this.input;
  private batch: (Row | string)[] = [];
  /**
   * The index in `batch` of the current row. Storing an index for each row is cheaper than storing
   * the row.
   */
  private currentIndex = -1;
  private readonly output = new BatchBuilder();
  private hasStarted = false;
  private hasEnded = false;
  /** How many items of the current batch have been taken. */
  private taken = 0;
  private readonly isSource: boolean;
  private readonly logic: VerbLogic;
  private readonly fields: FieldWatch;
  private readonly numbers: NumberWatch;
  /** Only a verb in a sandbox has one. */
  private readonly meter: VerbMeter | undefined;

  constructor(
    readonly definition: VerbDefinition,
    readonly options: OptionBag,
    readonly host: Host,
  ) {
    this.settings = host.settings;
    this.random = host.random;
    this.meter = host.fanOut?.meterFor(definition.name);
    this.logic = parseUnder(this.settings.sandbox, () => definition.create(options, this));
    if (this.settings.sandbox && !this.settings.sandbox.worker) takeTurns(this.logic);
    this.checkpointing = new VerbCheckpointing(definition.name, this.logic, host);
    this.isSource = this.isSatisfied;
    if (this.logic.tick) this.tick = () => this.deliver([this.logic.tick?.()]);
    const required = [
      ...fieldsNamedBy(definition.options, options),
      ...(this.logic.fieldsRequired ?? []),
    ];
    const read = this.logic.fieldsRead ?? [];
    this.fields = new FieldWatch(
      definition.name,
      required,
      read,
      host,
      this.logic.alwaysWarnsOfMissing,
    );
    this.numbers = new NumberWatch(definition.name, [...required, ...read], host);
  }

  get origin(): Origin {
    return this.currentIndex < 0 ? this.place : (this.batch[this.currentIndex] as Row);
  }

  get hasSideEffects(): boolean {
    return this.logic.hasSideEffects ?? false;
  }

  emit(row: Row): void {
    this.meter?.give(row);
    this.output.add(row.file === undefined ? row.placeAt(this.origin) : row);
  }

  print(text: string): void {
    this.meter?.give(text);
    this.output.print(text, this.host);
  }

  warn(warning: MillraceError): void {
    this.host.warn(warning);
  }

  notNumber(field: string, text: string, details?: TextDetails): void {
    this.numbers.see(field, text, details?.origin ?? this.origin, details?.mayBeText);
  }

  pathsBeingRead(): string[] {
    return this.hasEnded ? [] : this.host.pathsBeingRead();
  }

  stop(): void {
    this.isSatisfied = true;
  }

  write(batch: Batch): Work<Batch> {
    this.input = batch.input;
    this.meter?.receive(batch.items);
    this.checkpointing.hasRows ||= batch.size > 0;
    if (batch instanceof ColumnBatch && this.takesColumns(batch)) return [this.flush()];
    return this.deliver(this.process(batch.items));
  }

  end(): Work<Batch> {
    return this.checkpointing.skipsEnd ? [] : this.deliver(this.finish());
  }

  close(): void | Promise<void> {
    return this.logic.close?.();
  }

  /** Starts the verb without waiting for a row. */
  begin(): Work<Batch> {
    return this.deliver(this.starting());
  }

  /**
   * Ends a verb that has run over one part. Warnings about the whole input are left to the
   * coordinator.
   */
  endPart(): Work<Batch> {
    return this.deliver(this.hasStarted ? [this.logic.end?.()] : []);
  }

  takePartial(): VerbPartial {
    const own = this.hasStarted ? this.logic.takePartial?.() : undefined;
    return { fields: this.fields.takePartial(), numbers: this.numbers.takePartial(), own };
  }

  mergePartial(partial: VerbPartial, offset: PartOffset, input: Origin): Work<Batch> {
    this.input = input;
    this.fields.mergePartial(partial.fields);
    this.numbers.mergePartial(partial.numbers, offset);
    return this.deliver(this.merge(partial.own, offset));
  }

  /** The first batch comes as rows, so that the verb starts and its fields are sampled as usual. */
  private takesColumns({ run, hasRows }: ColumnBatch): boolean {
    if (hasRows || !this.hasStarted || !this.logic.columns) return false;
    this.fields.see(run.shape);
    return this.logic.columns(run);
  }

  private *starting(): Iterable<Outcome> {
    if (!this.hasStarted) yield this.start(this.input);
  }

  private *merge(partial: unknown, offset: PartOffset): Iterable<Outcome> {
    if (partial === undefined) return;
    yield* this.starting();
    this.moveTo({ ...this.input, line: 0 });
    yield this.logic.mergePartial?.(partial, offset);
  }

  private *process(items: (Row | string)[]): Iterable<Outcome> {
    this.moveTo(this.origin);
    this.batch = items;
    this.numbers.startBatch(items);
    this.taken = 0;
    // Text that was printed before the first row comes before what `start` prints.
    while (!this.hasStarted && this.taken < items.length) {
      const item = items[this.taken];
      if (typeof item === "string") this.output.add(items[this.taken++]);
      else yield this.start(item);
    }
    if (this.hasStarted) this.logic.lookAhead?.(items);
    while (this.taken < items.length) yield this.takeRows(items);
    if (this.hasStarted) yield this.logic.pause?.();
    if (this.logic.numberFields) this.numbers.sample(this.logic.numberFields);
  }

  /**
   * Feeds rows to the logic until it returns an outcome or the output batch is full. It is a plain
   * loop, since resuming a generator for each row would be much slower.
   */
  private takeRows(items: (Row | string)[]): Outcome {
    while (this.taken < items.length && this.output.size < MAX_OUTPUT_ROWS) {
      const item = items[this.taken++];
      if (typeof item === "string") {
        this.output.add(item);
      } else if (!this.isSatisfied) {
        this.currentIndex = this.taken - 1;
        this.fields.see(item.shape);
        const outcome = this.logic.row(item);
        if (outcome) return outcome;
      }
    }
  }

  private *finish(): Iterable<Outcome> {
    this.hasEnded = this.checkpointing.hasEnded = true;
    const end = { ...this.input, line: 0 };
    if (!this.hasStarted) yield this.start(end);
    this.moveTo(end);
    this.fields.warnOfNearMisses();
    yield this.logic.end?.();
  }

  private start(origin: Origin): Outcome {
    this.hasStarted = true;
    this.moveTo({ ...startOfInput(), file: origin.file });
    return this.logic.start?.();
  }

  private moveTo(place: Origin): void {
    this.place = place;
    this.currentIndex = -1;
  }

  /** Emits the rows of outcomes in batches. Rows that came through before a failure still go out. */
  private *deliver(outcomes: Iterable<Outcome>): Work<Batch> {
    try {
      for (const outcome of outcomes) {
        if (this.output.size >= MAX_OUTPUT_ROWS) yield this.flush();
        for (const output of outcome ?? []) {
          if (output instanceof Promise) yield output;
          else this.emit(output);
          if (this.output.size >= BATCH_SIZE) yield this.flush();
        }
      }
    } catch (error) {
      yield this.flush();
      throw locate(error, placeOf(this.origin));
    }
    yield this.flush();
  }

  private flush(): Batch {
    // After a source such as seqgen, the input is what that verb has made, so `NR` at the end
    // counts its rows.
    const last = this.isSource ? this.output.last : undefined;
    if (typeof last === "object") Object.assign(this.input, { file: last.file, nr: last.nr });
    return this.output.take(this.input);
  }
}
