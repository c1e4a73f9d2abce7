// Runs a plan over parts. It knows nothing of threads or queues.
import { checkVersion, type Plan } from "../plan.js";
import type { Segment, Task } from "../task.js";
import { segmentsOf } from "./segments.js";
import { PlanSteps } from "./plan-steps.js";

export class PlanWorker {
  /** A part that is paused keeps its steps, so there may be several sets. */
  private readonly idle: PlanSteps[] = [];

  constructor(private readonly plan: Plan) {
    checkVersion(plan);
  }

  /** Works only when asked for the next segment. After an abort it gives no more. */
  async *run(task: Task, signal: AbortSignal): AsyncGenerator<Segment, void> {
    const steps = this.idle.pop() ?? new PlanSteps(this.plan);
    let last: Segment | undefined;
    try {
      for (const output of segmentsOf(task, this.plan, steps)) {
        if (output instanceof Promise) await output;
        else if (output.ending) last = output;
        else yield output;
        if (signal.aborted) return;
      }
    } finally {
      // Steps that were stopped in the middle of a batch may hold something of it.
      const isClean = last?.ending?.kind === "boundary" || last?.ending?.kind === "endOfFile";
      if (isClean) this.idle.push(steps);
      else await steps.close();
    }
    if (last) yield last;
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((steps) => steps.close()));
  }
}
