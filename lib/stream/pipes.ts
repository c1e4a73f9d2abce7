// Following pipes through streams that are not ours.
import type { Duplex, Readable, Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";

/** The streams that one is piped to. Node has no public way to ask. */
export function pipesOf(stream: object): Duplex[] {
  const { pipes } = (stream as { _readableState?: { pipes?: unknown } })._readableState ?? {};
  return Array.isArray(pipes) ? [...(pipes as Duplex[])] : [];
}

/** Settles when every stream after this one has flushed what it was given, and fails if one fails. */
export async function downstreamFlushed(source: Readable): Promise<void> {
  const flushes = pipesOf(source).map(async (destination) => {
    const onward = pipesOf(destination).length > 0 ? downstreamFlushed(destination) : undefined;
    await Promise.all([flushed(source, destination), onward]);
  });
  await Promise.all(flushes);
}

async function flushed(source: Readable, destination: Writable): Promise<void> {
  await new Promise((resolve) => source.once("end", resolve).once("close", resolve));
  await nextTurn();
  // Some destinations, standard output among them, are never ended.
  if (destination.writableEnded || destination.destroyed) {
    await finished(destination, { readable: false });
  }
}

/** Stands for standard input among the paths being read, since the shell may have opened a file there. */
export const STANDARD_INPUT_PATH = "/dev/stdin";

export function isStandardInput(stream: Readable): boolean {
  return "fd" in stream && stream.fd === 0;
}
