// Following pipes through streams that are not ours.
import streams, { PassThrough, type Duplex, type Readable } from "node:stream";

/** The streams that one is piped to. Node has no public way to ask. */
export function pipesOf(stream: object): Duplex[] {
  const { pipes } = (stream as { _readableState?: { pipes?: unknown } })._readableState ?? {};
  return Array.isArray(pipes) ? [...(pipes as Duplex[])] : [];
}

/** Stands for standard input among the paths being read, since the shell may have opened a file there. */
export const STANDARD_INPUT_PATH = "/dev/stdin";

export function isStandardInput(stream: Readable): boolean {
  return "fd" in stream && stream.fd === 0;
}

let listenersOfCompose: string[] | undefined;

/**
 * Whether Node's `compose` listens for the stream's `data`. To tell its listener from a program's
 * own, this composes two streams once and remembers the source text of the listener that it finds.
 */
export function hasDataListenerOfCompose(stream: Readable): boolean {
  if (stream.listenerCount("data") <= pipesOf(stream).length) return false;
  const known = (listenersOfCompose ??= tryCompose());
  return stream.listeners("data").some((listener) => known.includes(String(listener)));
}

function tryCompose(): string[] {
  // The declarations of Node 20 leave this function out.
  const { compose } = streams as unknown as { compose: (...parts: Duplex[]) => Duplex };
  const last = new PassThrough();
  compose(new PassThrough(), last);
  return last.listeners("data").map(String);
}
