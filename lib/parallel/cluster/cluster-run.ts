// The coordinator's side of one part: the segments that have come, and are not taken yet.
import { MillraceError } from "../../errors/millrace-error.js";
import type { PartRun, Segment, Task } from "../task.js";
import type { SegmentMessage } from "./messages.js";
import { decodeSegment, type EncodedSegment } from "./segment-codec.js";

/** What a run asks of its runner. */
export interface RunEvents {
  /** Its segments are used up, and no worker is making more. */
  onStarved(run: ClusterRun): void;
  /** Its worker should hear how many segments are taken. */
  onTaken(run: ClusterRun): void;
  onCancel(run: ClusterRun): void;
}

interface QueuedJob {
  readonly id: string;
  readonly added: Promise<unknown>;
  /** If it was found to have left the queue, the number of the first echo that was sent after that. */
  goneBefore?: number;
}

/** Several attempts may send the same segments. Only the next one in line is kept, whoever sent it. */
export class ClusterRun implements PartRun {
  /** Its BullMQ job, while one is thought to exist. */
  queued: QueuedJob | undefined;
  /** The worker that last sent a segment. */
  worker: string | undefined;
  received = 0;
  taken = 0;
  /** The bytes of all its segments so far. */
  size = 0;
  isComplete = false;
  private records = 0;
  private readonly segments: EncodedSegment[] = [];
  private failure: Error | undefined;
  private onChange: (() => void) | undefined;

  constructor(
    readonly number: number,
    readonly task: Task,
    private readonly events: RunEvents,
  ) {}

  /** Whether the coordinator is waiting for this part. */
  get isAwaited(): boolean {
    return this.onChange !== undefined;
  }

  receive({ number, records, worker, isLast, data, size }: SegmentMessage): void {
    this.worker = worker;
    if (number < this.received) this.events.onTaken(this);
    if (number !== this.received || this.isComplete) return;
    // Segments that do not join up would lose records, or count them twice.
    if (records[0] !== this.records) {
      const reason = "two attempts at a part of it did not read the same records";
      this.fail(new MillraceError("IO_FAILED", reason, { file: this.task.file.name }));
      return;
    }
    this.segments.push({ data, size });
    this.received++;
    this.size += size;
    this.records = records[1];
    this.isComplete = isLast;
    this.wake();
  }

  async next(): Promise<Segment> {
    for (;;) {
      const encoded = this.segments.shift();
      if (encoded !== undefined) {
        this.taken++;
        if (!this.isComplete) this.events.onTaken(this);
        return decodeSegment(encoded);
      }
      if (this.failure) throw this.failure;
      if (!this.queued) this.events.onStarved(this);
      await new Promise<void>((resolve) => (this.onChange = resolve));
    }
  }

  /** Notes that its BullMQ job is over. Another is added when more segments are wanted. */
  pause(): void {
    this.queued = undefined;
    this.wake();
  }

  cancel(): void {
    this.events.onCancel(this);
  }

  fail(error: Error): void {
    this.failure ??= error;
    this.wake();
  }

  private wake(): void {
    this.onChange?.();
    this.onChange = undefined;
  }
}
