// What a coordinator and its workers say to each other. All of it is plain data.
import type { ErrorCode, ErrorDetails } from "../errors/millrace-error.js";
import type { FilePart } from "../formats/core/binary/binary-reader.js";
import type { BadRecord, Boundary } from "../formats/core/reading/reader-definition.js";
import type { InputFile } from "../records/origin.js";
import type { PackedRows } from "../records/packed-rows.js";
import type { StepPlan } from "./plan.js";

/** The first lines of a file, from which a reader learns its header, separator and encoding. */
export interface Opening extends Boundary {
  readonly length: number;
}

/** The records from the first that starts after `start` to the one that is under way at `end`. */
export interface ByteRange {
  readonly opening: Opening;
  readonly start: number;
  /** Whether a record is known to start at `start`. If not, the worker guesses where one does. */
  readonly isExact: boolean;
  /** The last range of a file has none. */
  readonly end?: number;
}

/** Where a worker on another machine finds a file, and what the coordinator saw there. */
export interface SharedFile {
  /** An absolute path or a URL. */
  readonly location: string;
  /** The file's size and time, in words. A server without ranges tells neither. */
  readonly state?: string;
}

export interface FileOfPart {
  /** The name for `FILENAME` and for messages. */
  readonly name: string;
  readonly number: number;
  readonly reader: StepPlan;
  /** Without this, the file is opened by its name. */
  readonly shared?: SharedFile;
}

/** Some of the row groups of a file. The number of a group stands in for a position in the file. */
export interface RowGroups {
  readonly first: number;
  readonly groups: readonly FilePart[];
}

/** A piece of the input. Without a `range` or `rowGroups`, it is a whole file. */
export interface Part {
  /** Its place among the parts of the job, from 0. */
  readonly index: number;
  readonly file: FileOfPart;
  readonly range?: ByteRange;
  readonly rowGroups?: RowGroups;
}

export interface Task extends Part {
  /** The carry of each step of the plan at the start of the part, as JSON. */
  readonly carries: string;
  /** How many batches of rows a segment may stand for. */
  readonly batchesPerSegment: number;
}

/** An error or a warning. Its line is counted within the part. */
export interface Report extends Omit<ErrorDetails, "cause"> {
  readonly code: ErrorCode;
  readonly reason: string;
}

/** One item of a part's result. */
export type Output =
  | { readonly kind: "bytes"; readonly bytes: Uint8Array }
  | { readonly kind: "rows"; readonly rows: PackedRows }
  | { readonly kind: "badRecord"; readonly record: BadRecord }
  /** `step` counts the plan's steps from 0, and is -1 for the reader. */
  | {
      readonly kind: "warning";
      readonly step: number;
      readonly key: string | undefined;
      readonly report: Report;
    };

/** How a part ended. */
export type Ending =
  /** The next record starts at this position and on this line. */
  | { readonly kind: "boundary"; readonly position: number; readonly line: number }
  | { readonly kind: "endOfFile" }
  /** The plan's last verb needs no more records. */
  | { readonly kind: "satisfied" }
  | { readonly kind: "badRecord"; readonly record: BadRecord }
  | { readonly kind: "failure"; readonly report: Report };

/** A stretch of the result of a part. Most parts have one; a long result comes in several. */
export interface Segment {
  /** Where in the file the part began, and the number that the worker gave to that line. */
  readonly start: { readonly position: number; readonly line: number };
  readonly outputs: readonly Output[];
  /** For each step of the plan. */
  readonly partials: readonly unknown[];
  readonly carries: string;
  /** The records and the bytes that have been read of the part so far. */
  readonly records: number;
  readonly bytes: number;
  /** What the reader has learned of the file. */
  readonly file: InputFile | undefined;
  /** Only the last segment has one. */
  readonly ending?: Ending;
}

/** A part that is being worked on. */
export interface PartRun {
  next(): Promise<Segment>;
  cancel(): void;
}

/** Gets the parts of one job to workers. */
export interface Runner {
  /** How many parts may be under way at once. */
  readonly capacity: number;
  /** How many workers a cluster has at the moment. */
  readonly workers?: number;
  run(task: Task): PartRun;
  close(): Promise<void>;
}
