// The types of stages as programs see them.
import type { Readable, Transform, Writable } from "node:stream";
import type { MillraceError } from "../errors/millrace-error.js";
import type { PlainRecord } from "../records/plain-values.js";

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
export type RecordTransform<R = PlainRecord> = Yielding<R> & Reporting & Transform;

/** A `Transform` that gives bytes: a writer or a command. */
export type ByteTransform = Yielding<Buffer> & Reporting & Transform;

/** A `Readable` of records. */
export type RecordSource<R = PlainRecord> = Yielding<R> & Reporting & Readable;

/** A `Writable` for records. */
export type RecordSink = Reporting & Writable;
