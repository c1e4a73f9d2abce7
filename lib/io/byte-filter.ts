import type { Readable, Writable } from "node:stream";
import type { Work } from "../stream/step.js";

/**
 * Turns bytes into other bytes. Output is made only as it is asked for, so that a small compressed
 * input cannot fill the memory.
 */
export interface ByteFilter {
  write(bytes: Buffer): Work<Buffer>;
  end(): Work<Buffer>;
  close(): void;
}

/** A filter whose work is done by Node streams, such as those of zlib or of a process. */
export class StreamFilter implements ByteFilter {
  private failure: Error | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly input: Writable,
    private readonly output: Readable,
  ) {
    for (const event of ["readable", "end", "close"]) output.on(event, () => this.wake?.());
    output.on("error", (error) => {
      this.failure = error;
      this.wake?.();
    });
  }

  *write(bytes: Buffer): Work<Buffer> {
    let isTaken = false;
    this.input.write(bytes, () => {
      isTaken = true;
      this.wake?.();
    });
    yield* this.readUntil(() => isTaken);
  }

  *end(): Work<Buffer> {
    this.input.end();
    yield* this.readUntil(() => this.output.readableEnded || this.output.destroyed);
  }

  close(): void {
    this.input.destroy();
    this.output.destroy();
  }

  private *readUntil(isDone: () => boolean): Work<Buffer> {
    for (;;) {
      const bytes = this.output.read() as Buffer | null;
      if (bytes !== null) yield bytes;
      else if (this.failure) throw this.failure;
      else if (isDone()) return;
      else yield new Promise<void>((resolve) => (this.wake = resolve));
    }
  }
}
