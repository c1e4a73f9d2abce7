// Where the pino transport writes. A worker's process.stdout and process.stderr go through the
// main thread, which is blocked at exit, so all writing is done on file descriptors.
import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";
import { ioError } from "../errors/io-error.js";
import { badOption } from "../errors/millrace-error.js";
import { AppendingStep } from "../formats/appending/appending-step.js";
import { refuseToAppend } from "../formats/core/binary/appending.js";
import type { WriterChoice } from "../formats/core/writing/writer.js";
import { WriterStep } from "../formats/core/writing/writer-step.js";
import { checkWritable, compressSteps, gzipPiecesStep } from "../io/codecs/compress-step.js";
import { compressionOfName } from "../io/codecs/compression.js";
import type { Host, Step } from "../stream/step.js";
import { textToBytes } from "../text/utf8.js";

/** How long to wait before trying a full pipe again. */
const RETRY_MS = 5;

interface Destination {
  readonly destination: string | number;
  readonly append: boolean;
  readonly mkdir: boolean;
}

/** The steps that write records to the destination. A bad one fails now, not at the first line. */
export function destinationSteps(writer: WriterChoice, options: Destination, host: Host): Step[] {
  const { destination: path, append, mkdir } = options;
  if (typeof path === "number") return [new WriterStep(writer, host), descriptorStep(path)];
  const compression = compressionOfName(path);
  checkWritable(compression, path);
  if (compression === "zlib" && append) {
    throw badOption("millrace/pino: a zlib file cannot be added to", "Use .gz, or append: false.");
  }
  if (append) refuseToAppend(writer, path);
  const isGzip = compression === "gzip";
  const formatting = append
    ? new AppendingStep(writer, { path, isGzip }, host)
    : new WriterStep(writer, host);
  // A signal ends the program without a word to its transport, so no compressor may hold anything.
  const compressing = isGzip ? [gzipPiecesStep()] : compressSteps(compression, path);
  try {
    if (mkdir) mkdirSync(dirname(path), { recursive: true });
    return [formatting, ...compressing, fileStep(path, append)];
  } catch (cause) {
    throw ioError("write", path, cause);
  }
}

function descriptorStep(descriptor: number): Step {
  return {
    hasSideEffects: true,
    write(bytes: Buffer) {
      writeAll(descriptor, bytes);
      return [];
    },
    end: () => [],
  };
}

function fileStep(path: string, append: boolean): Step {
  let descriptor = openSync(path, append ? "a" : "w");
  let hasWritten = false;
  return {
    hasSideEffects: true,
    write(bytes: Buffer) {
      if (bytes.length === 0) return [];
      if (!hasWritten && append) {
        // Mending a file that was cut off puts another in its place.
        const old = descriptor;
        descriptor = openSync(path, "a");
        closeSync(old);
      }
      hasWritten = true;
      writeAll(descriptor, bytes, path);
      return [];
    },
    end: () => [],
    close() {
      closeSync(descriptor);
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
