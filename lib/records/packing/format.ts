// The form that rows have as bytes.
import type { InputFile } from "../origin.js";
import type { DeclaredTypes } from "../value-source.js";

/**
 * Rows in columns. The fields that a reader found stay the bytes that they were, in `text`, and
 * `codes` says where each lies. So any range of rows can become a chunk of input again.
 *
 * It is plain data that `v8.serialize` takes, unless `objects` holds something that is not.
 */
export interface PackedRows {
  readonly count: number;
  readonly layouts: readonly Layout[];
  /** For each row, an index in `layouts`. */
  readonly layoutIndexes: Uint32Array;
  /** For each row: `NR`, the line, then a `Code` for each field, with what that code calls for. */
  readonly codes: Uint8Array;
  /** Where each row starts in `codes`, and where the last one ends. */
  readonly codeOffsets: Uint32Array;
  /** The untouched fields and the assigned strings of each row, as UTF-8. */
  readonly text: Uint8Array;
  /** Where each row starts in `text`, and where the last one ends. */
  readonly textOffsets: Uint32Array;
  /** By the index of their row, the things that have no form as bytes, such as a `Date`. It is empty if no row has any. */
  readonly objects: readonly (readonly unknown[] | undefined)[];
}

/** The bytes that the rows from `start` to `end` take. */
export function bytesIn(packed: PackedRows, start: number, end: number): number {
  const { codeOffsets, textOffsets } = packed;
  return codeOffsets[end] - codeOffsets[start] + textOffsets[end] - textOffsets[start];
}

/** Where a part stands in the input. A worker counts the records and lines of its part from 1. */
export interface PartOffset {
  readonly file: InputFile;
  /** What to add to the `nr` of a row of the part. */
  readonly nr: number;
  /** What to add to its `line`, unless that is 0. */
  readonly line: number;
}

/** What many rows have in common. */
export interface Layout {
  readonly names: readonly string[];
  readonly isRenamed: boolean;
  readonly file: InputFile | undefined;
  /** The chunk that the rows' untouched fields belong in. Without one, they are packed as values. */
  readonly chunk: ChunkKind | undefined;
  /** The types that the input declares for the untouched fields, in a format that has such types. */
  readonly types: DeclaredTypes | undefined;
}

/** All that it takes to make a chunk that treats its fields as another did. */
export interface ChunkKind {
  readonly isJson: boolean;
  /** An index in `INFERENCES`. */
  readonly inference: number;
  /** The key of the dialect's symbol. */
  readonly dialect: string | undefined;
  readonly mayNest: boolean;
}

/**
 * A code below `FIRST_CODE` stands for an untouched field: twice its length, plus 1 if one byte
 * of separator comes before it.
 */
export const FIRST_CODE = 0xe0;

/** Lengths and counts follow their code as varints. */
export const Code = {
  /** An untouched field: the length of what comes before it, and its own. */
  field: 0xe0,
  /** An untouched field that its reader had to decode: its length. */
  decodedField: 0xe1,
  /** An untouched field whose reader gave it as a value: the value. */
  valueAsRead: 0xe2,
  /** Three values: the arguments of its constructor. */
  foreign: 0xe3,
  /** The next of the row's `objects`. */
  object: 0xe4,
  /** A length in `text`. */
  asciiString: 0xe5,
  string: 0xe6,
  int32: 0xe7,
  double: 0xe8,
  bigint: 0xe9,
  /** Four values: the arguments of its constructor. */
  numeral: 0xea,
  true: 0xeb,
  false: 0xec,
  null: 0xed,
  absent: 0xee,
  /** A count, and that many values. */
  array: 0xef,
  /** A count, and that many pairs of a string and a value. */
  map: 0xf0,
  /** A length, and that many bytes. */
  bytes: 0xf1,
  /** Its reason, as a string. */
  error: 0xf2,
} as const;
