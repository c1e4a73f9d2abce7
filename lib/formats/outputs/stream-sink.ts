import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { ioError } from "../../errors/io-error.js";
import { isStandardOutput } from "../../stream/flow/any-stream.js";
import type { Work } from "../../stream/step.js";
import type { Sink } from "./output.js";

/** Writes to a stream that a program handed in, and ends it as `pipeline` would. */
export class StreamSink implements Sink {
  /** Settles when the stream has finished or failed. Standard output and error never do. */
  private readonly done: Promise<void> | undefined;
  private failure: unknown;
  private wake: (() => void) | undefined;

  constructor(private readonly stream: Writable) {
    if (isStandardOutput(stream)) return;
    this.done = finished(stream, { readable: false }).catch((cause: unknown) => {
      this.failure ??= cause;
      this.wake?.();
    });
  }

  write(bytes: Buffer): Work<never> {
    return this.writeAll(bytes.length === 0 ? [] : [bytes]);
  }

  /** Writes bytes or records, and waits until the stream has taken them. */
  *writeAll(chunks: readonly unknown[]): Work<never> {
    this.check();
    if (chunks.length === 0) return;
    yield new Promise<void>((resolve) => {
      this.wake = resolve;
      for (const chunk of chunks.slice(0, -1)) this.stream.write(chunk);
      this.stream.write(chunks.at(-1), (cause) => {
        this.failure ??= cause;
        resolve();
      });
    });
    this.check();
  }

  *end(): Work<never> {
    if (!this.done) return;
    this.stream.end();
    yield this.done;
    this.check();
  }

  abandon(): void {
    if (this.done && !this.stream.writableFinished) this.stream.destroy();
  }

  private check(): void {
    if (this.failure) throw ioError("write to the stream", undefined, this.failure);
  }
}
