import { Readable } from "node:stream";

const CHUNK_SIZE = 1 << 19;

/**
 * Batches and segments end where chunks do. So a download, which comes in chunks of any size, must
 * be cut evenly if a second attempt is to give the same segments as the first.
 */
export function inEvenChunks(bytes: Readable): Readable {
  return Readable.from(evenChunksOf(bytes), { highWaterMark: 1 });
}

async function* evenChunksOf(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let size = 0;
  for await (const chunk of bytes) {
    held.push(chunk);
    size += chunk.length;
    if (size < CHUNK_SIZE) continue;
    let all = Buffer.concat(held);
    for (; all.length >= CHUNK_SIZE; all = all.subarray(CHUNK_SIZE)) {
      yield all.subarray(0, CHUNK_SIZE);
    }
    held = [all];
    size = all.length;
  }
  if (size > 0) yield Buffer.concat(held);
}
