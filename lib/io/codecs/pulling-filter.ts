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

  /** Waits until so many bytes have come in all, and says whether they did. */
  *reach(total: number): Pulling<boolean> {
    while (this.total < total && !this.isEnded) yield undefined;
    return this.total >= total;
  }

  hasMore(): Pulling<boolean> {
    return this.reach(this.taken + 1);
  }

  /** Takes what is at the front, but no more than `most` bytes. */
  shift(most = Infinity): Buffer {
    const first = this.chunks.shift();
    if (first === undefined) throw new CutOff();
    if (first.length > most) this.chunks.unshift(first.subarray(most));
    this.taken += Math.min(first.length, most);
    return first.subarray(0, most);
  }

  *take(count: number): Pulling<Buffer> {
    const end = this.taken + count;
    yield* this.reach(end);
    const parts: Buffer[] = [];
    while (this.taken < end) parts.push(this.shift(end - this.taken));
    return Buffer.concat(parts);
  }

  *skip(count: number): Pulling {
    const end = this.taken + count;
    while (this.taken < end) {
      yield* this.hasMore();
      this.shift(end - this.taken);
    }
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
