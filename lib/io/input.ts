import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { ioError } from "../errors/io-error.js";

/** A file by its path, or a stream of bytes such as standard input. */
export type InputSource = string | Readable;

/** The bytes of one input. */
export interface ByteInput {
  readonly name: string | undefined;
  /** The next chunk, or nothing at the end. */
  next(): Promise<Buffer | undefined>;
  close(): void;
}

export function openInput(source: InputSource): ByteInput {
  const name = typeof source === "string" ? source : undefined;
  const stream = typeof source === "string" ? createReadStream(source) : source;
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  return {
    name,
    async next() {
      try {
        return (await chunks.next()).value;
      } catch (cause) {
        throw ioError("read", name, cause);
      }
    },
    close() {
      stream.destroy();
    },
  };
}
