// The threads of a worker. Each serves one job only, and ends with it.
import type { Plan } from "../../plan.js";
import type { Segment, Task } from "../../task.js";
import { ThreadExecutor } from "../../threads/thread-executor.js";

/** A thread that works on one part at a time. */
export class PartThread {
  failure: Error | undefined;
  private readonly executor: ThreadExecutor;
  private onFailure: ((error: Error) => void) | undefined;

  constructor(script: string) {
    this.executor = new ThreadExecutor(script, undefined, {
      onReady: () => undefined,
      onFailure: (error) => {
        this.failure ??= error;
        this.onFailure?.(this.failure);
      },
    });
  }

  assign(plan: Plan): this {
    this.executor.assign(plan);
    return this;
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

/** Threads that are started while the worker is idle, so that the next job need not wait for them. */
export class SpareThreads {
  private readonly threads: PartThread[] = [];

  constructor(
    private readonly script: string,
    private readonly count: number,
  ) {}

  refill(): void {
    while (this.threads.length < this.count) this.threads.push(new PartThread(this.script));
  }

  take(plan: Plan): PartThread {
    return (this.threads.pop() ?? new PartThread(this.script)).assign(plan);
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.splice(0).map((thread) => thread.close()));
  }
}
