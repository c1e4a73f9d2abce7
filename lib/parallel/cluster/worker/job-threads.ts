// The threads that a worker has for one job. No two jobs share one, so a job can be ended at once.
import type { Plan } from "../../plan.js";
import type { Segment, Task } from "../../task.js";
import type { PartThread, SpareThreads } from "./part-threads.js";

export class JobThreads {
  private readonly all = new Set<PartThread>();
  private readonly idle: PartThread[] = [];

  constructor(
    private readonly spares: SpareThreads,
    private readonly plan: Plan,
  ) {}

  /** An abort ends the thread, whatever it is in the middle of. */
  async *segmentsOf(task: Task, signal: AbortSignal): AsyncGenerator<Segment, void> {
    signal.throwIfAborted();
    const thread = this.idle.pop() ?? this.spares.take(this.plan);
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
