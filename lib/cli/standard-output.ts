import { writeSync } from "node:fs";
import { ioError } from "../errors/io-error.js";

export type Chunks = AsyncIterable<Buffer | string> | Iterable<Buffer | string>;

/** Writes all the chunks, unless whoever reads them leaves first, as `| head` does. */
export async function writeOut(chunks: Chunks): Promise<void> {
  for await (const chunk of chunks) {
    try {
      await writeChunk(typeof chunk === "string" ? Buffer.from(chunk) : chunk);
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).code === "EPIPE") return;
      throw ioError("write", "standard output", cause);
    }
  }
}

async function writeChunk(chunk: Buffer): Promise<void> {
  const { stdout } = process;
  // When standard output is a file, Node ignores a write that a full disk cut short. Writing it
  // here makes that an error.
  if ((stdout as { _type?: string })._type === "fs") {
    for (let done = 0; done < chunk.length;) done += writeSync(stdout.fd, chunk, done);
    return;
  }
  await new Promise<void>((resolve, reject) => {
    stdout.write(chunk, (error) => {
      if (error) reject(error);
      else resolve();
    });
  });
}
