// Runs the parts of a job on worker threads, and on the calling thread beside them.
import type { Host } from "../../stream/step.js";
import type { Plan } from "../plan.js";
import type { PartRun, Runner, Segment, Task } from "../task.js";
import { sizeOfSegment } from "./buffers.js";
import { type Executor, LocalExecutor } from "./executor.js";
import { ThreadExecutor } from "./thread-executor.js";
import { findScript } from "./thread.js";

/** A part whose turn has not come pauses when this much of its result is waiting. */
const MOST_BUFFERED = 16 << 20;

/** A segment counts for this much at least, so that empty ones do not pile up either. */
const LEAST_SEGMENT = 1 << 16;

export interface ThreadSetup {
  /** With the calling thread. */
  readonly threads: number;
  /** Whether the calling thread leaves all parts until the workers have started. */
  readonly awaitsWorkers: boolean;
  /** Is called when the last worker thread has loaded its code. */
  readonly onWorkersReady?: () => void;
}

export class ThreadRunner implements Runner {
  readonly capacity: number;
  /** The calling thread is last, since it also has the coordinator's work to do. */
  private readonly executors: Executor[];
  private runs: ThreadRun[] = [];
  private runsStarted = 0;
  private failure: Error | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    plan: Plan,
    private readonly setup: ThreadSetup,
    host: Pick<Host, "warn">,
  ) {
    this.capacity = 2 * setup.threads + 1;
    const events = { onReady: this.onWorkerReady, onFailure: this.fail };
    const script = findScript(host);
    const workers =
      script === undefined
        ? []
        : Array.from({ length: setup.threads - 1 }, () => new ThreadExecutor(script, plan, events));
    this.executors = [...workers, new LocalExecutor(plan)];
  }

  run(task: Task): PartRun {
    const run = new ThreadRun(this.runsStarted++, task, this.dispatch);
    if (this.failure) run.fail(this.failure);
    this.runs.push(run);
    this.runs.sort((a, b) => a.task.index - b.task.index);
    this.dispatch();
    return run;
  }

  close(): Promise<void> {
    this.runs = [];
    this.closing ??= Promise.all(this.executors.map((executor) => executor.close())).then();
    return this.closing;
  }

  private readonly onWorkerReady = (): void => {
    if (this.executors.every(({ isReady }) => isReady)) this.setup.onWorkersReady?.();
    this.dispatch();
  };

  private readonly fail = (error: Error): void => {
    this.failure ??= error;
    for (const run of this.runs) run.fail(error);
  };

  /** Gives each idle executor the earliest part that it can work on. */
  private readonly dispatch = (): void => {
    const { executors, setup } = this;
    if (this.failure || this.closing) return;
    if (setup.awaitsWorkers && !executors.every(({ isReady }) => isReady)) return;
    this.runs = this.runs.filter(({ isComplete }) => !isComplete);
    for (const executor of executors) if (executor.load === 0) this.supply(executor);
    // With a second part queued, a worker need not wait for this thread when it finishes the first.
    // It gets one only if enough parts are left for the others.
    for (const executor of executors.slice(0, -1)) {
      const unassigned = this.runs.filter((run) => run.executor === undefined).length;
      if (executor.load === 1 && unassigned > setup.threads) this.supply(executor);
    }
  };

  private supply(executor: Executor): void {
    if (!executor.isReady) return;
    const run = this.runs.find((one) => one.wantsWork && (one.executor ?? executor) === executor);
    run?.advanceOn(executor).then(this.dispatch, this.fail);
  }
}

/** A part, with the segments that the coordinator has not taken yet. */
class ThreadRun implements PartRun {
  executor: Executor | undefined;
  /** No more segments will be made. */
  isComplete = false;
  private isBusy = false;
  private readonly segments: { segment: Segment; size: number }[] = [];
  private buffered = 0;
  private failure: Error | undefined;
  private onChange: (() => void) | undefined;

  constructor(
    private readonly id: number,
    readonly task: Task,
    private readonly onRoom: () => void,
  ) {}

  get wantsWork(): boolean {
    return !this.isBusy && !this.isComplete && this.buffered < MOST_BUFFERED;
  }

  async advanceOn(executor: Executor): Promise<void> {
    const task = this.executor ? undefined : this.task;
    this.executor = executor;
    this.isBusy = true;
    const segment = await executor.advance(this.id, task);
    this.isBusy = false;
    if (!segment) return;
    const size = Math.max(sizeOfSegment(segment), LEAST_SEGMENT);
    this.segments.push({ segment, size });
    this.buffered += size;
    if (segment.ending) this.isComplete = true;
    this.onChange?.();
  }

  async next(): Promise<Segment> {
    for (;;) {
      const first = this.segments.shift();
      if (first) {
        this.buffered -= first.size;
        this.onRoom();
        return first.segment;
      }
      if (this.failure) throw this.failure;
      await new Promise<void>((resolve) => (this.onChange = resolve));
    }
  }

  cancel(): void {
    if (!this.isComplete) this.executor?.cancel(this.id);
    this.isComplete = true;
  }

  fail(error: Error): void {
    this.failure = error;
    this.onChange?.();
  }
}
