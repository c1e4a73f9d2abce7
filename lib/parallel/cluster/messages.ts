// What travels through the queue. Parts go out as BullMQ jobs, and all else goes by BullMQ's relay.
import type { Report, Task } from "../task.js";
import type { SharedJob } from "./cluster.js";
import type { EncodedSegment } from "./segment-codec.js";

/** The data of a BullMQ job. Every release must keep this form, so that it can refuse another's. */
export interface Envelope {
  readonly release: string;
  /** The coordinator's random name for the whole job. */
  readonly job: string;
  /** A part has a new number each time that the coordinator starts it afresh. */
  readonly run: number;
  /** An `Order` as JSON text, since Postgres would sort the keys of an object, and refuse a NUL. */
  readonly order: string;
}

export interface Order extends SharedJob {
  readonly task: Task;
  /** How many segments the coordinator has already. */
  readonly skip: number;
  /** The worker stops once it has sent this many bytes that the coordinator has not taken. */
  readonly window: number;
}

export interface SegmentMessage extends EncodedSegment {
  readonly kind: "segment";
  readonly run: number;
  readonly worker: string;
  /** Its place among the segments of the part, from 0. */
  readonly number: number;
  /** The records of the part that had been read before it, and at its end. */
  readonly records: readonly [number, number];
  readonly isLast: boolean;
}

export type ToCoordinator =
  /** It only finds out whether the coordinator still listens. */
  | { readonly kind: "ping" }
  /** The coordinator sends this to itself. Once it has come, so has all that was sent before. */
  | { readonly kind: "echo"; readonly number: number }
  | SegmentMessage
  /** The worker has stopped waiting for its segments to be taken. */
  | { readonly kind: "paused"; readonly run: number }
  | { readonly kind: "failure"; readonly run: number; readonly report: Report };

export type ToWorker =
  | { readonly kind: "taken"; readonly job: string; readonly run: number; readonly count: number }
  | { readonly kind: "withdrawn"; readonly job: string; readonly run: number }
  | { readonly kind: "ended"; readonly job: string };

export const ALL_WORKERS = "workers.all";

export function topicOfWorker(worker: string): string {
  return `workers.${worker}`;
}

export function topicOfJob(job: string): string {
  return `jobs.${job}`;
}

/** A worker's name in the relay tells coordinators how many parts it can take. */
export function nameOfWorker(threads: number): string {
  return `worker with ${threads} threads`;
}

export function threadsOfWorker(name = ""): number {
  return Number(/^worker with (\d+) threads$/.exec(name)?.[1] ?? 0);
}
