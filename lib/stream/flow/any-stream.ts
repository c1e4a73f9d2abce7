// What `flow` must know of streams that may be of any package.
import type { Duplex, Readable } from "node:stream";

export function closed(stream: Duplex): Promise<unknown> {
  return stream.closed
    ? Promise.resolve()
    : new Promise((resolve) => stream.once("close", resolve));
}

export function closeStream(stream: Duplex): void {
  if (isStandardOutput(stream)) return;
  if (isServerRequest(stream)) {
    // Destroying a request would close its connection before the server could answer.
    stream.unpipe().resume();
    return;
  }
  // A stream that has ended closes by itself, and `follow` saves its last checkpoint as it does.
  const isDone = stream.readableEnded && !stream.writable;
  // Streams of old packages have no `destroy`.
  if (!isDone) (stream as Partial<Duplex>).destroy?.();
}

function isServerRequest(stream: Readable): boolean {
  return "httpVersion" in stream && "method" in stream && typeof stream.method === "string";
}

export function isSink(stream: Duplex): boolean {
  return !stream.readable || isStandardOutput(stream);
}

/**
 * Streams of old packages have no `readableObjectMode`. They count as object streams, which can
 * carry bytes too.
 */
export function isInObjectMode(stream: Partial<Readable>): boolean {
  return stream.readableObjectMode ?? true;
}

export function isStandardOutput(stream: object): boolean {
  return stream === process.stdout || stream === process.stderr;
}
