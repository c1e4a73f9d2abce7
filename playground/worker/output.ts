// Gathers the bytes of a result as a file to download.
import type { Format } from "../../lib/formats/core/format.js";
import type { Output } from "../messages.js";

const SHOWN_BYTES = 100_000;

/** Bytes move into a Blob at this size, since the browser can keep those on disk. */
const PART_SIZE = 1 << 23;

export async function gatherOutput(chunks: AsyncIterable<Buffer>, format: Format): Promise<Output> {
  const parts: Blob[] = [];
  let pending: Uint8Array<ArrayBuffer>[] = [];
  let pendingSize = 0;
  for await (const chunk of chunks) {
    pending.push(new Uint8Array(chunk));
    pendingSize += chunk.length;
    if (pendingSize < PART_SIZE) continue;
    parts.push(new Blob(pending));
    pending = [];
    pendingSize = 0;
  }
  const name = `result${format.extensions.at(0) ?? ".txt"}`;
  const file = new File([...parts, ...pending], name, { type: "application/octet-stream" });
  const text = format.binary ? undefined : await file.slice(0, SHOWN_BYTES).text();
  return { file, text, isCut: file.size > SHOWN_BYTES };
}
