import { guardHeap } from "../values/heap-guard.js";
import { BarrierQueue } from "./barriers/barrier-queue.js";
import { Batch, type Chunk, type Step, type Work } from "./step.js";

/** The heap guard is charged one unit of work for this many records. */
const RECORDS_PER_UNIT = 16;

/**
 * Steps in a row, each feeding the next. Steps are skipped once nothing after them needs their
 * output.
 */
export class Steps {
  /** False once whatever follows the last step is satisfied. */
  isOutputWanted = true;
  /** It is there only behind a follower with a checkpoint. */
  barriers: BarrierQueue | undefined;
  /** The records that have been handed to each step, and at the last index those given out. */
  private readonly recordsBefore: (number | undefined)[] = [];
  private readonly dueToTick = new Set<Step>();
  private onWake: (() => void) | undefined;

  constructor(readonly steps: Step[]) {}

  get hasSideEffects(): boolean {
    return this.steps.some((step) => step.hasSideEffects);
  }

  /**
   * The records into the first step that takes any, and out of the last that gives any. For a
   * reader or a writer alone, the two are the same.
   */
  get counts(): { recordsIn: number; recordsOut: number } {
    const counts = this.recordsBefore.filter((count) => count !== undefined);
    const recordsOut = this.steps.at(-1)?.recordsWritten ?? counts.at(-1) ?? 0;
    return { recordsIn: this.steps.at(0)?.recordsRead ?? counts.at(0) ?? 0, recordsOut };
  }

  /** For `enqueue`, see `BarrierQueue`. */
  expectBarriers(enqueue: () => void): BarrierQueue {
    return (this.barriers ??= new BarrierQueue(this.steps, this.pass.bind(this), enqueue));
  }

  wantsInput(index = 0): boolean {
    if (index === this.steps.length) return this.isOutputWanted;
    return !this.steps[index].isSatisfied && this.isUseful(index);
  }

  write(chunk: Chunk): Work<Chunk> {
    return this.accept(chunk, 0) ? this.pass(0, this.steps[0].write(chunk)) : [];
  }

  *end(): Work<Chunk> {
    for (const [index, step] of this.steps.entries()) {
      if (this.isUseful(index)) yield* this.pass(index, step.end());
    }
    this.barriers?.end();
  }

  /** Makes a tick due. It is run at once if a step before the ticking one is waiting for input. */
  wake(): void {
    for (const step of this.steps) if (step.tick) this.dueToTick.add(step);
    this.onWake?.();
  }

  /** Runs the ticks that are due, for the steps from this one on. */
  *tick(from = 0): Work<Chunk> {
    for (let index = from; index < this.steps.length; index++) {
      const step = this.steps[index];
      const isDue = this.dueToTick.delete(step);
      if (isDue && step.tick && this.isUseful(index)) yield* this.pass(index, step.tick());
    }
  }

  salvage(): Work<Chunk> {
    return this.steps.at(-1)?.salvage?.() ?? [];
  }

  async close(): Promise<void> {
    this.barriers?.close();
    await Promise.all(this.steps.map(async (step) => step.close?.()));
  }

  private isUseful(index: number): boolean {
    return this.steps[index].hasSideEffects === true || this.wantsInput(index + 1);
  }

  /**
   * Counts a chunk on its way into a step. It returns false if the chunk must be dropped, because
   * `follow` was stopped without draining and its time is up.
   */
  private accept(chunk: Chunk, index: number): boolean {
    const isBatch = chunk instanceof Batch;
    if (this.barriers?.isDropping && (!isBatch || chunk.size > 0)) {
      this.barriers.fail();
      return false;
    }
    if (!isBatch) return true;
    this.recordsBefore[index] = (this.recordsBefore[index] ?? 0) + chunk.size;
    guardHeap(chunk.size / RECORDS_PER_UNIT);
    return true;
  }

  /** Takes the work of one step through all the steps after it. */
  private *pass(index: number, work: Work<Chunk>): Work<Chunk> {
    const next = this.steps.at(index + 1);
    for (const output of work) {
      if (output instanceof Promise) yield* this.waitFor(output, index);
      else if (output instanceof Batch && !this.accept(output, index + 1)) return;
      else if (next) yield* this.pass(index + 1, next.write(output));
      else yield output;
      if (!this.isUseful(index)) return;
    }
  }

  /** Waits for a promise of one step. Meanwhile, the steps after it run the ticks that fall due. */
  private *waitFor(promise: Promise<unknown>, index: number): Work<Chunk> {
    const later = this.steps.slice(index + 1);
    if (later.some((step) => step.tick !== undefined)) {
      const state = { isSettled: false };
      void Promise.allSettled([promise]).then(() => {
        state.isSettled = true;
        this.onWake?.();
      });
      for (;;) {
        yield* this.tick(index + 1);
        if (!this.isUseful(index)) return;
        if (state.isSettled) break;
        if (later.some((step) => this.dueToTick.has(step))) continue;
        yield new Promise<void>((resolve) => (this.onWake = resolve));
      }
    }
    yield promise;
  }
}
