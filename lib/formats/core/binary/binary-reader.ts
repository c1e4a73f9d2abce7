// What a binary format provides in order to be read.
import type { RandomAccess } from "../../../io/random-access.js";
import type { Field } from "../../../records/data-type.js";
import type { Work } from "../../../stream/step.js";

/** A reader yields this after about a batch of rows, which then go out. */
export const BATCH_END = Symbol("batch end");

/** The work of a reader, which emits its rows to its `ReadContext`. */
export type Reading = Work<typeof BATCH_END>;

/** Finds the records in the bytes of one input. */
export interface BinaryReader {
  /** Reads a whole file. Bytes from a pipe are spooled first, unless `streamDecoder` takes them. */
  readFile(file: RandomAccess): Reading;
  /** Given the first bytes, gives a decoder if the input can be read as it comes. */
  streamDecoder?(head: Buffer): StreamDecoder | undefined;
  /** For a format whose files have parts that can be read alone, such as row groups. */
  readonly parts?: PartReader;
  /** Releases what the reader holds, however it ends. It may be called again. */
  close?(): void;
}

export interface StreamDecoder {
  write(bytes: Buffer): Reading;
  end(): Reading;
}

export interface PartReader {
  list(file: RandomAccess): Promise<FilePart[]>;
  read(file: RandomAccess, part: FilePart): Reading;
}

/** It is plain data that survives JSON, and has all that its reader needs to know of the file. */
export interface FilePart {
  readonly rowCount: number;
  /** The bytes that reading it takes from the file. */
  readonly size: number;
  /** The columns of its rows. */
  readonly fields: readonly Field[];
}
