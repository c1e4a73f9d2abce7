// The threads that a worker has for one job. No two jobs share one, so a job can be ended at once.
import type { Plan } from "../../plan.js";
import type { Segment, Task } from "../../task.js";
import { ThreadExecutor } from "../../threads/thread-executor.js";

/** A thread that works on one part at a time. */
class PartThread {
  failure: Error | undefined;
  private readonly executor: ThreadExecutor;
  private onFailure: ((error: Error) => void) | undefined;

  constructor(script: string, plan: Plan) {
    this.executor = new ThreadExecutor(script, plan, {
      onReady: () => undefined,
      onFailure: (error) => {
        this.failure ??= error;
        this.onFailure?.(this.failure);
      },
    });
  }

  /** The first call for a part has the task. */
  advance(task: Task | undefined): Promise<Segment | undefined> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      this.onFailure = reject;
      this.executor.advance(0, task).then(resolve, reject);
    });
  }

  dropPart(): void {
    this.executor.cancel(0);
  }

  close(): Promise<void> {
    return this.executor.close();
  }
}

export class JobThreads {
  private readonly all = new Set<PartThread>();
  private readonly idle: PartThread[] = [];

  constructor(
    private readonly script: string,
    private readonly plan: Plan,
  ) {}

  /** An abort ends the thread, whatever it is in the middle of. */
  async *segmentsOf(task: Task, signal: AbortSignal): AsyncGenerator<Segment, void> {
    signal.throwIfAborted();
    const thread = this.idle.pop() ?? new PartThread(this.script, this.plan);
    this.all.add(thread);
    const end = (): void => void thread.close();
    signal.addEventListener("abort", end);
    try {
      for (let segment = await thread.advance(task); segment;) {
        yield segment;
        segment = segment.ending ? undefined : await thread.advance(undefined);
      }
    } finally {
      signal.removeEventListener("abort", end);
      if (thread.failure || signal.aborted) {
        await thread.close();
        this.all.delete(thread);
      } else {
        thread.dropPart();
        this.idle.push(thread);
      }
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.all].map((thread) => thread.close()));
  }
}
