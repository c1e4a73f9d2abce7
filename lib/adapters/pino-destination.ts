// Where the pino transport writes. A worker's process.stdout and process.stderr go through the
// main thread, which is blocked at exit, so all writing is done on file descriptors.
import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { ioError } from "../errors/io-error.js";
import { badOption } from "../errors/millrace-error.js";
import { compressSteps } from "../io/codecs/compress-step.js";
import { compressionOfName } from "../io/codecs/compression.js";
import type { Step } from "../stream/step.js";
import { textToBytes } from "../text/utf8.js";

/** How long to wait before trying a full pipe again. */
const RETRY_MS = 5;

interface Destination {
  readonly destination: string | number;
  readonly append: boolean;
  readonly mkdir: boolean;
}

/** The steps that take a writer's output to the destination. A bad one fails now, not at the first line. */
export function destinationSteps({ destination, append, mkdir }: Destination): Step[] {
  if (typeof destination === "number") return [writingStep(destination)];
  const compression = compressionOfName(destination);
  if (compression === "zlib" && append) {
    throw badOption("millrace/pino: a zlib file cannot be added to", "Use .gz, or append: false.");
  }
  const compressing = compressSteps(compression, destination);
  try {
    if (mkdir) mkdirSync(dirname(destination), { recursive: true });
    return [...compressing, writingStep(openSync(destination, append ? "a" : "w"), destination)];
  } catch (cause) {
    throw ioError("write", destination, cause);
  }
}

/** A descriptor that comes with a path is ours to close. */
function writingStep(descriptor: number, path?: string): Step {
  return {
    hasSideEffects: true,
    write(bytes: Buffer) {
      writeAll(descriptor, bytes, path);
      return [];
    },
    end: () => [],
    close() {
      if (path !== undefined) closeSync(descriptor);
    },
  };
}

/** Waits while a pipe is full. As in pino itself, it is no failure that the reader has left. */
export function writeAll(descriptor: number, chunk: string | Buffer, path?: string): void {
  const bytes = typeof chunk === "string" ? textToBytes(chunk) : chunk;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(descriptor, bytes, done);
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw ioError("write", path ?? `descriptor ${descriptor}`, cause);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
