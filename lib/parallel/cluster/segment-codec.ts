// Segments as text, which is all that the queue carries. They are compressed, since more workers
// can be added for that, while the queue and the coordinator are single.
import { promisify } from "node:util";
import type * as V8 from "node:v8";
import { loadZlib } from "../../io/codecs/zlib.js";
import { require } from "../../packages.js";
import type { Segment } from "../task.js";

/** Brotli's lower levels are slower to decode, and its higher ones much slower to encode. */
const QUALITY = 2;

const LEAST_CHUNK = 1 << 10;

export interface EncodedSegment {
  readonly data: string;
  /** The bytes that it takes once it is decoded. */
  readonly size: number;
}

/** It compresses outside the event loop, which has the locks of parts to renew. */
export async function encodeSegment(segment: Segment): Promise<EncodedSegment> {
  const { brotliCompress, constants } = loadZlib();
  const bytes = (require("node:v8") as typeof V8).serialize(segment);
  const params = { [constants.BROTLI_PARAM_QUALITY]: QUALITY };
  const chunkSize = bytes.length + LEAST_CHUNK;
  const compressed = await promisify(brotliCompress)(bytes, { params, chunkSize });
  return { data: compressed.toString("base64"), size: bytes.length };
}

export function decodeSegment({ data, size }: EncodedSegment): Segment {
  const chunkSize = size + LEAST_CHUNK;
  const bytes = loadZlib().brotliDecompressSync(Buffer.from(data, "base64"), { chunkSize });
  return (require("node:v8") as typeof V8).deserialize(bytes) as Segment;
}
