// Lets a decompressor be written as if it could wait for its input.
import type { Work } from "../../stream/step.js";
import type { ByteFilter } from "../byte-filter.js";

/** Yields output, or nothing in order to wait for more input. */
export type Pulling<Result = void> = Generator<Buffer | undefined, Result>;

/** The input ended in the middle of something. */
export class CutOff extends Error {}

export class ByteQueue {
  /** All the bytes that have come, taken or not. */
  total = 0;
  isEnded = false;
  private taken = 0;
  private readonly chunks: Buffer[] = [];

  add(bytes: Buffer): void {
    if (bytes.length > 0) this.chunks.push(bytes);
    this.total += bytes.length;
  }

  /** Waits until this many bytes have come in all. It returns false if the input ends first. */
  *reach(total: number): Pulling<boolean> {
    while (this.total < total && !this.isEnded) yield undefined;
    return this.total >= total;
  }

  hasMore(): Pulling<boolean> {
    return this.reach(this.taken + 1);
  }

  /** Takes the chunk at the front. */
  shift(): Buffer {
    const first = this.chunks.shift();
    if (first === undefined) throw new CutOff();
    this.taken += first.length;
    return first;
  }
}

export class PullingFilter implements ByteFilter {
  private readonly queue = new ByteQueue();
  private readonly work: Pulling;

  constructor(decompress: (queue: ByteQueue) => Pulling) {
    this.work = decompress(this.queue);
  }

  write(bytes: Buffer): Work<Buffer> {
    this.queue.add(bytes);
    return this.proceed();
  }

  end(): Work<Buffer> {
    this.queue.isEnded = true;
    return this.proceed();
  }

  close(): void {
    this.work.return();
  }

  private *proceed(): Work<Buffer> {
    for (let next = this.work.next(); next.value; next = this.work.next()) yield next.value;
  }
}
