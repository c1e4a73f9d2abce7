const SMALLEST = 256;
export const LARGEST_CHUNK = 1 << 19;

/**
 * Sizes chunks so that the pipeline takes a given time for each. A checkpoint cannot fall inside a
 * chunk, so behind a slow sink a large one would hold it back, and a stop too.
 */
export class ChunkPacer {
  size = SMALLEST;
  private lastSize = 0;
  private givenAt = 0;

  constructor(private readonly targetMs: number) {}

  given(size: number): void {
    this.lastSize = size;
    this.givenAt = performance.now();
  }

  /** The pipeline has asked for more. */
  taken(): void {
    if (this.lastSize === 0) return;
    const elapsed = Math.max(performance.now() - this.givenAt, 0.001);
    const fitting = (this.lastSize * this.targetMs) / elapsed;
    // Buffers take the first chunks at once however slow the sink is, so the size grows by steps.
    if (elapsed > this.targetMs) this.size = fitting;
    else this.size = Math.max(this.size, Math.min(fitting, 2 * this.lastSize));
    this.size = Math.min(Math.max(Math.floor(this.size), SMALLEST), LARGEST_CHUNK);
    this.lastSize = 0;
  }
}
