import type { Plan } from "../plan.js";
import type { Segment, Task } from "../task.js";
import { PlanWorker } from "../worker/plan-worker.js";

/** A thread that works on parts, one segment at a time. */
export interface Executor {
  readonly isReady: boolean;
  /** How many segments it has been asked for and not given. */
  readonly load: number;
  /** Gives the next segment of a run, or nothing if that was cancelled. Its first call has the task. */
  advance(id: number, task: Task | undefined): Promise<Segment | undefined>;
  cancel(id: number): void;
  close(): Promise<void>;
}

/** Works in the thread that made it. */
export class LocalExecutor implements Executor {
  readonly isReady = true;
  load = 0;
  private readonly worker: PlanWorker;
  private readonly runs = new Map<number, LocalRun>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(plan: Plan) {
    this.worker = new PlanWorker(plan);
  }

  advance(id: number, task: Task | undefined): Promise<Segment | undefined> {
    if (task) {
      const cancelling = new AbortController();
      this.runs.set(id, { segments: this.worker.run(task, cancelling.signal), cancelling });
    }
    this.load++;
    const segment = this.inTurn(() => this.nextSegment(id));
    return segment.finally(() => this.load--);
  }

  cancel(id: number): void {
    const run = this.runs.get(id);
    if (!run) return;
    this.runs.delete(id);
    run.cancelling.abort();
    void this.inTurn(() => run.segments.return());
  }

  async close(): Promise<void> {
    for (const id of this.runs.keys()) this.cancel(id);
    await this.inTurn(() => this.worker.close());
  }

  private async nextSegment(id: number): Promise<Segment | undefined> {
    const next = await this.runs.get(id)?.segments.next();
    if (!next || next.done) return undefined;
    if (next.value.ending) this.runs.delete(id);
    return next.value;
  }

  /**
   * Runs work after all earlier work. Parts that ran side by side on one thread would only finish
   * later, and each would need its own verbs.
   */
  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(work);
    this.last = Promise.allSettled([result]);
    return result;
  }
}

interface LocalRun {
  readonly segments: AsyncGenerator<Segment, void>;
  readonly cancelling: AbortController;
}
