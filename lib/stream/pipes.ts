// Following pipes through streams that are not ours.
import type { Duplex, Readable } from "node:stream";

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
