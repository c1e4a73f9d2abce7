import type { DataType } from "./data-type.js";

/** One input of a job: a file, standard input, or the records that a program writes. */
export interface InputFile {
  readonly name: string | undefined;
  /** `FILENUM`, from 1. */
  readonly number: number;
  /** The records in the inputs before this one, by which `FNR` is less than `NR`. */
  readonly recordsBefore: number;
  /** Whether its records stand in a JSON array. */
  isList?: boolean;
  /** The types that it declares for its columns, which a writer of typed columns keeps. */
  columnTypes?: ReadonlyMap<string, DataType>;
  /** For TSV: how its header spells each name that a writer would escape in another way. */
  escapedNames?: Map<string, string>;
  /** When several files are followed: those that had lines waiting as this one's were read. */
  readonly backlogs?: Backlogs | undefined;
}

/**
 * A backlog is a followed file's spell of having unread lines, and each is identified by an object.
 * `own` is that of the file which a row came from.
 */
export interface Backlogs {
  readonly own: object;
  readonly all: readonly object[];
}

/** Where a row came from, or how far the input has been read. */
export interface Origin {
  file: InputFile | undefined;
  /** `NR`, from 1. */
  nr: number;
  /** The physical line on which the record starts, or 0 if it was not read from text. */
  line: number;
}

/** The value of `FILENAME`. */
export function fileNameOf(file: InputFile): string {
  return file.name ?? "(stdin)";
}

export function startOfInput(): Origin {
  return { file: undefined, nr: 0, line: 0 };
}

/** An origin as the details of an error. */
export function placeOf({ file, line }: Origin): { file?: string; line?: number } {
  return line > 0 ? { file: file?.name, line } : {};
}
