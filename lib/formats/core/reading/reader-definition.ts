// What a format provides in order to be read, and what the reader offers to its scanner.
import type { ErrorCode, MillraceError } from "../../../errors/millrace-error.js";
import type { Checked, Configurable, OptionBag, OptionTable } from "../../../options/options.js";
import type { ColumnRun } from "../../../records/column-run.js";
import type { InputFile } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import type { Inference } from "../../../values/inference.js";
import type { BinaryReader } from "../binary/binary-reader.js";
import type { Format } from "../format.js";
import type { CommonReadOptions } from "./read-options.js";

export type ReaderDefinition<T extends OptionTable = OptionTable> =
  TextReaderDefinition<T> | BinaryReaderDefinition<T>;

interface DefinitionBase<T extends OptionTable> extends Configurable<T> {
  readonly format: Format;
  readonly summary: string;
}

export interface BinaryReaderDefinition<
  T extends OptionTable = OptionTable,
> extends DefinitionBase<T> {
  readonly create?: undefined;
  /** Is called once for each input. */
  open(options: Checked<T> & CommonReadOptions, context: ReadContext): BinaryReader;
}

export interface TextReaderDefinition<T extends OptionTable> extends DefinitionBase<T> {
  readonly open?: undefined;
  /** Is called once for each input, and once beforehand so that bad options throw early. */
  create(options: Checked<T> & CommonReadOptions, context: ReadContext): Scanner;
}

/** A reader with the checked options to run it with. */
export interface ReaderChoice {
  readonly definition: ReaderDefinition;
  readonly options: Checked<OptionTable> & CommonReadOptions;
  /**
   * It is set under the option `auto`. `definition` and `options` are then only placeholders until
   * the guess is made.
   */
  readonly auto?: AutoRequest;
}

/** What the option `auto` has to go by. */
export interface AutoRequest {
  /** The options that the user gave, unchecked. They are not guessed. */
  readonly given: OptionBag;
  /** The readers to choose from: all, or the one whose format was given. */
  readonly candidates: readonly ReaderDefinition[];
  /** Is called for an input that is sampled as it streams, before its first row. */
  readonly onFormat?: (formats: GuessedFormats) => void;
}

export interface GuessedFormats {
  readonly input: Format;
  /** The name of the format that writes such files. */
  readonly output: string;
}

/** A record that cannot be read. */
export interface BadRecord {
  readonly reason: string;
  readonly line: number;
  /** How far below the record's first line the fault is. */
  readonly linesDown?: number;
  readonly text: string;
  readonly field?: string;
  readonly hint?: string;
  /** The default is `BAD_RECORD`. */
  readonly code?: ErrorCode;
}

/** Something about the start of an input that suggests it is read the wrong way. */
export interface FormatWarning {
  readonly reason: string;
  readonly hint: string;
}

/** What a scanner reports to. */
export interface ReadContext {
  readonly file: InputFile;
  readonly inference: Inference;
  /** The physical line at which the unread text starts. The scanner keeps it up to date. */
  line: number;
  readonly skipsBadRecords: boolean;
  /** `start` and `end` place the record in the row's `TextChunk`, to quote it if it is refused. */
  emit(row: Row, line: number, start?: number, end?: number): void;
  /**
   * Takes records that lie in columns, from the current line on. No other rows may be emitted in
   * the same batch.
   */
  emitColumns(run: ColumnRun): void;
  /** Stops the job, or returns if bad records are to be skipped. */
  reject(record: BadRecord): void;
  /** Says that the current line is a header. */
  noteHeader(): void;
  /**
   * Takes a comment line, without its line end. With `isEarly`, it is printed before the rows of
   * its batch.
   */
  comment(text: string, isEarly?: boolean): void;
  warn(warning: MillraceError): void;
  /** Gives only the first warning of this input for each key. */
  warnOnce(key: string, warning: () => MillraceError): void;
}

/** A place between two records. From two places with the same `state`, any text is read alike. */
export interface Boundary {
  /** The ASCII text that such a place comes after. */
  readonly delimiter: string;
  readonly state: string;
}

/** Finds the records in the text of one input. */
export interface Scanner {
  /**
   * Emits the records that are whole, and gives the position at which the rest begins; that rest
   * comes again at the start of the next text. The last text must be taken whole.
   */
  scan(text: string, isLast: boolean): number;
  /**
   * A fast path, which is tried first on long stretches of valid UTF-8. It emits the records that
   * `scan` would, and may stop after any of them or before the first. It gives where it stopped.
   */
  scanBytes?(bytes: Buffer): number;
  /**
   * Given a long rest, makes a test of whether the text that follows may complete a record, so that
   * the rest need not be scanned again for each chunk. The default looks for a line end.
   */
  watchForEnd?(rest: string): (more: string) => boolean;
  /** Whether the line at which the rest begins can be dropped, when it is past the size limit. */
  canSkipLine?(): boolean;
  /**
   * Is asked when all the text so far has been taken. A scanner that gives a boundary promises that
   * it holds nothing back, so that an input can be cut here and read in parts.
   */
  boundary?(): Boundary | undefined;
  /** If it keeps part of a record from text that it has taken: the line on which that starts. */
  readonly heldFromLine?: number | undefined;
  /** Emits a record that was waiting in case more of its lines came. */
  releaseHeld?(): void;
  /** Reads one record whose line ends are part of its text. Without this, `scan` gets the message. */
  scanMessage?(text: string): void;
  /** Changes new text before it is scanned. It must keep the line ends. */
  prepare?(text: string, isLast: boolean): string;
  /** Is asked once, with the first few lines of the input, when they have been scanned. */
  checkFormat?(firstLines: readonly string[]): FormatWarning | undefined;
}
