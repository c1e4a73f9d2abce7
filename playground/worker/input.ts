// Reads the data of a job, which may be far too large to hold.
import { guessInput } from "../../lib/formats/auto/guess-input.js";
import type { Guess } from "../../lib/formats/auto/guess.js";
import type { ReaderChoice } from "../../lib/formats/core/reading/reader.js";
import type { Settings } from "../../lib/stream/settings.js";

const READ_SIZE = 1 << 20;

/** The size of the chunks of Node's file streams, for which the library is tuned. */
const CHUNK_SIZE = 1 << 16;

export async function* chunksOf(
  blob: Blob,
  onProgress?: (share: number) => void,
): AsyncGenerator<Buffer, undefined> {
  for (let start = 0; start < blob.size; start += READ_SIZE) {
    if (start > 0) onProgress?.(start / blob.size);
    const bytes = Buffer.from(await blob.slice(start, start + READ_SIZE).arrayBuffer());
    for (let at = 0; at < bytes.length; at += CHUNK_SIZE) yield bytes.subarray(at, at + CHUNK_SIZE);
  }
}

/** Samples the data as --auto does. */
export function guessFormat(blob: Blob, reader: ReaderChoice, settings: Settings): Promise<Guess> {
  const chunks = chunksOf(blob);
  const bytes = {
    next: async () => (await chunks.next()).value,
    close: () => void chunks.return(undefined),
  };
  return guessInput({ name: nameOf(blob), bytes }, reader, settings);
}

export function nameOf(blob: Blob): string | undefined {
  return blob instanceof File ? blob.name : undefined;
}
