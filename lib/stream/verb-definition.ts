// What a verb provides, and what its step offers to it.
import type { MillraceError } from "../errors/millrace-error.js";
import type { Checked, Configurable, OptionBag, OptionTable } from "../options/options.js";
import type { ColumnRun } from "../records/column-run.js";
import type { Origin } from "../records/origin.js";
import type { Row } from "../records/row.js";
import type { Random } from "../values/random.js";
import type { Checkpointing } from "./barriers/barrier.js";
import type { Settings } from "./settings.js";
import type { PartOffset, Splitting } from "./splitting.js";
import type { Host, Work } from "./step.js";

export interface TextDetails {
  /** The row that has the text, if that is not the current row but an earlier one of its batch. */
  readonly origin?: Origin;
  /** The field may rightly hold text, so there is a warning only if it also holds numbers. */
  readonly mayBeText?: boolean;
}

/** What a verb can do, and know, while it runs. */
export interface VerbContext {
  readonly settings: Settings;
  readonly random: Random;
  /** The origin of the current row; at the end, how far the input was read. */
  readonly origin: Readonly<Origin>;
  /** For a verb that runs steps of its own, as `join` reads its left file. */
  readonly host: Host;
  /**
   * Passes a row on. The verb must not touch it afterwards, so to emit one twice, emit a `clone()`.
   */
  emit(row: Row): void;
  /** Prints text. No line end is added. */
  print(text: string): void;
  warn(warning: MillraceError): void;
  /**
   * Reports text where a number was needed. The user is warned if it is spelled like `1,5` or `$3`,
   * or if the field also holds numbers.
   */
  notNumber(field: string, text: string, details?: TextDetails): void;
  /** The files that must not be overwritten, since rows may be still to come from them. */
  pathsBeingRead(): string[];
  /** Says that no more rows are needed, so that the stages before can stop. */
  stop(): void;
}

/**
 * What a verb's hook returns: nothing, or rows to emit. A generator suits a verb that fans out,
 * since backpressure pauses it, and one that must wait, since it may also yield promises.
 */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- most hooks have no return statement
export type Outcome = Work<Row> | void;

/** The logic of a verb, which knows nothing of streams. */
export interface VerbLogic {
  /** Whether it writes or prints, and so must see all rows even if its output is not wanted. */
  readonly hasSideEffects?: boolean;
  /** Fields that count as if an option of the type `field` named them. */
  readonly fieldsRequired?: readonly string[];
  /** Whether to warn of a field that no record has even if no similar name was seen. */
  readonly alwaysWarnsOfMissing?: boolean;
  /** Fields it reads that no option of the type `field` or `fields` names, for "did you mean". */
  readonly fieldsRead?: readonly string[];
  /**
   * Whether the output of `end` is made from the rows, so that a checkpoint must wait for it. The
   * default is true for a verb that has an `end`.
   */
  readonly holdsUntilEnd?: boolean;
  /** For a verb that keeps rows or output back for a while. */
  readonly checkpointing?: Checkpointing;
  /** The fields in which it has looked for numbers so far, if no option names them. */
  readonly numberFields?: readonly string[];
  /** Runs before the first row, or before the end if there is none. */
  start?(): Outcome;
  /** Shows a batch before `row` gets its rows, for work that is faster on many at once. */
  lookAhead?(items: readonly (Row | string)[]): void;
  row(row: Row): Outcome;
  /** A fast path in place of `row` and `pause`, which emits nothing. It says whether it took the run. */
  columns?(run: ColumnRun): boolean;
  /** Runs after each batch of rows: the time to flush side output, or to detach kept rows. */
  pause?(): Outcome;
  /** Runs soon after `host.wake()`, even if no row comes. */
  tick?(): Outcome;
  end?(): Outcome;
  /**
   * In a worker, returns the partial result for the rows since the last call, and forgets them. It
   * is plain data that `v8.serialize` takes, with its bulk in typed arrays. Those are moved to
   * another thread, so they must not be used again.
   */
  takePartial?(): unknown;
  /** Has the effect of `row` for all the rows of a part. Calls of the two come in input order. */
  mergePartial?(partial: unknown, offset: PartOffset): Outcome;
  /** Releases files and processes, however the stage ends. */
  close?(): void | Promise<void>;
}

export interface VerbDefinition<T extends OptionTable = OptionTable> extends Configurable<T> {
  /** What it does, for the command's help and for the doc comment in an editor. */
  readonly summary: string;
  /** A use of it on fixtures/orders.csv, in the words of the command line. */
  readonly example: string;
  /** What it keeps in memory until the end, unless that is little: "all records". */
  readonly holds?: string;
  /** An option that the command line fills from the main format flags and the verb's own. */
  readonly formatOption?: { readonly name: string; readonly side: "input" | "output" };
  /** How its work can be divided among threads. Without this, it sees the whole input in order. */
  splits?(options: Checked<T>, settings: Settings): Splitting;
  /** For a verb that reduces: what workers run in its place, to pass on the rows that could matter. */
  createFilter?(options: Checked<T>, context: VerbContext): VerbLogic;
  /** Options that take the place of those that name files, so that a worker need not read them. */
  inlineFiles?(options: Checked<T>): OptionBag;
  /** The option that names a file which each worker reads for itself. */
  readonly fileOption?: string;
  /** Whether it reads `ENV` or asks about the machine, and so cannot move to another. */
  readsHost?(options: Checked<T>): boolean;
  create(options: Checked<T>, context: VerbContext): VerbLogic;
}
