import type { Chunk, Step, Work } from "../step.js";
import type { Barrier, Checkpointing, IsReleased } from "./barrier.js";

interface Waiting {
  readonly barrier: Barrier;
  readonly settle: (hasPassed: boolean) => void;
  /** The index of the step that it has reached. */
  step: number;
  isReleased?: IsReleased | undefined;
}

/** Takes barriers through the steps of one stage. */
export class BarrierQueue {
  /** Whether the records that are still on their way through the steps are to be thrown away. */
  isDropping = false;
  /** Barriers that are still queued behind input which the stage has not taken yet. */
  private readonly arriving: Waiting[] = [];
  private admitted: Waiting[] = [];
  private hasEnded = false;
  private isBroken = false;

  /**
   * `passOn` takes the output of a step through the steps after it. `enqueue` arranges for `admit`
   * to be called once the stage has worked through the input written to it so far.
   */
  constructor(
    private readonly steps: readonly Step[],
    private readonly passOn: (step: number, work: Work<Chunk>) => Work<Chunk>,
    private readonly enqueue: () => void,
  ) {}

  get hooks(): Checkpointing<Chunk>[] {
    return this.steps.flatMap((step) => step.checkpointing ?? []);
  }

  /** Resolves to true once the barrier has passed the last step, and to false if it never will. */
  send(barrier: Barrier): Promise<boolean> {
    if (this.isBroken) return Promise.resolve(false);
    return new Promise((settle) => {
      this.arriving.push({ barrier, settle, step: 0 });
      if (this.hasEnded) this.end();
      else this.enqueue();
    });
  }

  admit(): void {
    this.admitted.push(...this.arriving.splice(0, 1));
  }

  /** Moves each barrier as far as it can go. No step may be in the middle of its work. */
  *advance(): Work<Chunk> {
    for (const waiting of [...this.admitted]) {
      const { barrier } = waiting;
      while (!barrier.isAbandoned && this.mayLeaveStep(waiting)) {
        const flushed = this.steps[waiting.step].checkpointing?.commit?.(barrier);
        if (flushed) yield* this.passOn(waiting.step, flushed);
        waiting.step++;
      }
      const hasPassed = waiting.step === this.steps.length;
      if (hasPassed || barrier.isAbandoned) {
        this.admitted = this.admitted.filter((other) => other !== waiting);
        waiting.settle(hasPassed);
      } else if (barrier.isLast) {
        // No more input comes from this follower, so waiting would only keep it from closing.
        for (const blocked of this.admitted.splice(0)) blocked.settle(false);
      }
    }
  }

  /** The steps have ended, and have given out all that they ever will. */
  end(): void {
    this.hasEnded = true;
    for (const waiting of this.takeAll()) {
      while (this.mayLeaveStep(waiting)) waiting.step++;
      waiting.settle(waiting.step === this.steps.length);
    }
  }

  drop(): void {
    this.isDropping = true;
    for (const hooks of this.hooks) hooks.drop?.();
  }

  /** Records were lost, so no barrier may pass any more. */
  fail(): void {
    this.isBroken = true;
    for (const waiting of this.takeAll()) waiting.settle(false);
  }

  close(): void {
    if (!this.hasEnded) this.fail();
  }

  private takeAll(): Waiting[] {
    return [...this.admitted.splice(0), ...this.arriving.splice(0)];
  }

  private mayLeaveStep(waiting: Waiting): boolean {
    if (waiting.step === this.steps.length) return false;
    waiting.isReleased ??= this.steps[waiting.step].checkpointing?.hold?.(waiting.barrier);
    if (waiting.isReleased?.() === false) return false;
    waiting.isReleased = undefined;
    return true;
  }
}
