import { constants, existsSync } from "node:fs";
import { access, type FileHandle, open, stat } from "node:fs/promises";
import { unescape } from "node:querystring";
import type { Readable } from "node:stream";
import { ioError } from "../errors/io-error.js";
import { MillraceError } from "../errors/millrace-error.js";
import { isUrl, shownName } from "./http/url.js";

/** A file by its path or `file://` name, a URL, or a stream of bytes such as standard input. */
export type InputSource = string | Readable;

/** The bytes of one input. */
export interface ByteInput {
  /** The next chunk, or nothing at the end. */
  next(): Promise<Buffer | undefined>;
  /** Takes back a chunk that is no longer in use, so that its memory can be read into again. */
  recycle?(chunk: Buffer): void;
  close(): void;
}

/** Node reads files on its thread pool. Fewer and larger reads mean less waiting for it. */
const READ_SIZE = 1 << 19;

const FILE_SCHEME = "file://";

/** The name for messages and for `FILENAME`. */
export function nameOf(source: InputSource): string | undefined {
  return typeof source === "string" ? shownName(source) : undefined;
}

/** The path that a name stands for. */
export function localPath(name: string): string {
  if (isUrl(name)) {
    throw new MillraceError("UNSUPPORTED", "a URL cannot stand in for a file here", {
      file: shownName(name),
      hint: "Download it first, or pipe it in from a program such as curl.",
    });
  }
  if (!name.startsWith(FILE_SCHEME)) return name;
  // Miller takes what follows as a path, even a relative one; a true URL has escapes such as %20.
  const rest = name.slice(FILE_SCHEME.length);
  // In a URL a slash stands before the drive, as in file:///C:/data.csv.
  const path = process.platform === "win32" ? rest.replace(/^\/(?=[a-z](?::|%3a))/i, "") : rest;
  return existsSync(path) ? path : unescape(path);
}

/** The paths of those names that are not URLs. */
export function localPaths(names: readonly string[]): string[] {
  return names.filter((name) => !isUrl(name)).map(localPath);
}

/** Makes sure that a file can be read, and gives its size; that of a pipe is 0. */
export async function checkInput(name: string): Promise<number> {
  try {
    const path = localPath(name);
    const [stats] = await Promise.all([stat(path), access(path, constants.R_OK)]);
    if (stats.isDirectory()) throw new Error("it is a folder");
    return stats.isFile() ? stats.size : 0;
  } catch (cause) {
    throw ioError("read", name, cause);
  }
}

export function openInput(source: InputSource): ByteInput {
  const input = typeof source === "string" ? fileInput(localPath(source)) : streamInput(source);
  return {
    ...input,
    next: () =>
      input.next().catch((cause: unknown) => {
        throw ioError("read", nameOf(source), cause);
      }),
  };
}

/** Reads one chunk ahead. A stream would do the same, but is slower to start and to run. */
function fileInput(path: string): ByteInput {
  const opening = open(path);
  const spares: Buffer[] = [];
  const readAhead = (): Promise<Buffer | undefined> => {
    const reading = opening.then((file) => readChunk(file, spares.pop()));
    // A failure is reported when the chunk is asked for, if it ever is.
    reading.catch(() => undefined);
    return reading;
  };
  let ahead = readAhead();
  return {
    async next() {
      const chunk = await ahead;
      if (chunk) ahead = readAhead();
      return chunk;
    },
    recycle(chunk) {
      if (chunk.length === READ_SIZE) spares.push(chunk);
    },
    close() {
      opening.then((file) => file.close()).catch(() => undefined);
    },
  };
}

async function readChunk(
  file: FileHandle,
  memory: Buffer = Buffer.allocUnsafe(READ_SIZE),
): Promise<Buffer | undefined> {
  const { buffer, bytesRead } = await file.read(memory, 0, READ_SIZE);
  return bytesRead > 0 ? buffer.subarray(0, bytesRead) : undefined;
}

function streamInput(stream: Readable): ByteInput {
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  return {
    next: async () => (await chunks.next()).value,
    close() {
      stream.destroy();
    },
  };
}
