import type { Chunk, Step, Work } from "./step.js";

/** Steps in a row, each feeding the next. It does no work whose result nobody wants. */
export class Steps {
  /** False once whatever follows the last step is satisfied. */
  isOutputWanted = true;

  constructor(private readonly steps: readonly Step[]) {}

  wantsInput(index = 0): boolean {
    if (index === this.steps.length) return this.isOutputWanted;
    return !this.steps[index].isSatisfied && this.isUseful(index);
  }

  write(chunk: Chunk): Work<Chunk> {
    return this.pass(0, this.steps[0].write(chunk));
  }

  *end(): Work<Chunk> {
    for (const [index, step] of this.steps.entries()) {
      if (this.isUseful(index)) yield* this.pass(index, step.end());
    }
  }

  salvage(): Work<Chunk> {
    return this.steps.at(-1)?.salvage?.() ?? [];
  }

  async close(): Promise<void> {
    await Promise.all(this.steps.map(async (step) => step.close?.()));
  }

  private isUseful(index: number): boolean {
    return this.steps[index].hasSideEffects === true || this.wantsInput(index + 1);
  }

  /** Takes the work of one step through all the steps after it. */
  private *pass(index: number, work: Work<Chunk>): Work<Chunk> {
    const next = this.steps.at(index + 1);
    for (const output of work) {
      if (next === undefined || output instanceof Promise) yield output;
      else yield* this.pass(index + 1, next.write(output));
      if (!this.isUseful(index)) return;
    }
  }
}
