// The types of stages as programs see them.
import type { Readable, Transform, Writable } from "node:stream";
import type { MillraceError } from "../errors/millrace-error.js";
import type { PlainRecord } from "../records/plain-values.js";

/** What a stage has done so far. A reader or a writer has as many records in as out. */
export interface Counts {
  /** The records that it has taken, or read. */
  readonly recordsIn: number;
  /** The records that it has given out, or written. */
  readonly recordsOut: number;
  /** The records that it has skipped, each with the event `badRecord`. */
  readonly badRecords: number;
}

/**
 * The counts that every stage keeps. They are optional in the types below, since a program may give
 * those types to streams of its own.
 */
export interface Counting {
  /** The numbers of records so far. They can be read at any time. */
  readonly counts: Counts;
}

/** The events through which every stage reports. */
export interface Reporting {
  /** `warning` tells of something odd in the data, and `badRecord` of a record that was skipped. */
  on(event: "warning" | "badRecord", listener: (error: MillraceError) => void): this;
}

/** Types the records that come out of a stream. */
export interface Yielding<R> {
  [Symbol.asyncIterator](): AsyncIterableIterator<R>;
  toArray(options?: { signal?: AbortSignal }): Promise<R[]>;
}

/** A `Transform` that gives records: a reader, a verb or a chain. */
export type RecordTransform<R = PlainRecord> = Yielding<R> &
  Reporting &
  Partial<Counting> &
  Transform;

/** A `Transform` that gives bytes: a writer or a command. */
export type ByteTransform = Yielding<Buffer> & Reporting & Partial<Counting> & Transform;

/** A `Readable` of records. */
export type RecordSource<R = PlainRecord> = Yielding<R> & Reporting & Partial<Counting> & Readable;

/** A `Writable` for records. */
export type RecordSink = Reporting & Partial<Counting> & Writable;
