// The parts that are under way, in input order.
import type { Part, PartRun, Runner, Task } from "./task.js";

export interface Scheduled {
  readonly task: Task;
  readonly run: PartRun;
}

/** Keeps a runner supplied with parts, and runs again those that began from a wrong assumption. */
export class Schedule {
  private readonly underWay: Scheduled[] = [];
  /** Until the first segment has come, the carries are sure to change, so other parts wait. */
  private capacity = 1;

  constructor(
    private readonly parts: AsyncIterator<Part, void>,
    private readonly runner: Runner,
    private carries: string,
    private readonly batchesPerSegment: number,
  ) {}

  /** The part whose turn it is, or nothing after the last. */
  async first(): Promise<Scheduled | undefined> {
    while (this.underWay.length < this.capacity) {
      const { done, value } = await this.parts.next();
      if (done) break;
      this.underWay.push(this.start(value));
    }
    return this.underWay.at(0);
  }

  dropFirst(): void {
    this.underWay.shift()?.run.cancel();
  }

  /** Runs the first part again, from where its first record truly starts. */
  restartFirst(start: number): void {
    const [{ task, run }] = this.underWay;
    run.cancel();
    const range = task.range && { ...task.range, start, isExact: true };
    this.underWay[0] = this.start({ ...task, range });
  }

  /** Takes the carries as the first part has left them so far. */
  advance(carries: string): void {
    this.capacity = this.runner.capacity;
    if (carries === this.carries) return;
    this.carries = carries;
    for (const [at, { task, run }] of this.underWay.entries()) {
      if (at === 0) continue;
      run.cancel();
      this.underWay[at] = this.start(task);
    }
  }

  private start(part: Part): Scheduled {
    const task = { ...part, carries: this.carries, batchesPerSegment: this.batchesPerSegment };
    return { task, run: this.runner.run(task) };
  }
}
