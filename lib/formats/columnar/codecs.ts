// The codecs that compress the pages of Parquet and the buffers of Arrow.
import type * as Snappy from "hysnappy";
import { messageOf } from "../../errors/millrace-error.js";
import { unlz4Block, unlz4Frames, unlz4Hadoop } from "../../io/codecs/lz4.js";
import { loadZlib } from "../../io/codecs/zlib.js";
import { unzstdSync } from "../../io/codecs/zstd.js";
import { require } from "../../packages.js";
import { checkUnpackedSize, verify } from "../core/binary/damage.js";
import { asBuffer } from "./storage.js";

/** None of them makes more than `size` bytes. */
const DECODERS = {
  snappy: unsnappy,
  gzip: (input, size) => loadZlib().gunzipSync(input, { maxOutputLength: size }),
  brotli: (input, size) => loadZlib().brotliDecompressSync(input, { maxOutputLength: size }),
  zstd: unzstdSync,
  lz4Block: unlz4Block,
  lz4Hadoop: unlz4Hadoop,
  lz4Frames: unlz4Frames,
} satisfies Record<string, (input: Buffer, size: number) => Buffer>;

export type Codec = keyof typeof DECODERS;

let snappyDecoder: ReturnType<typeof Snappy.snappyUncompressor> | undefined;
let snappyEncoder: ReturnType<typeof Snappy.snappyCompressor> | undefined;

export function unpack(codec: Codec, input: Buffer, size: number, maxRecordBytes: number): Buffer {
  checkUnpackedSize(size, input.length, maxRecordBytes);
  if (size === 0) return Buffer.alloc(0);
  let output: Buffer;
  try {
    output = DECODERS[codec](input, size);
  } catch (cause) {
    throw new Error(`it cannot be unpacked (${messageOf(cause)})`, { cause });
  }
  verify(output.length === size, "it unpacks to another size than it claims");
  return output;
}

export function snappy(input: Uint8Array): Uint8Array {
  snappyEncoder ??= (require("hysnappy") as typeof Snappy).snappyCompressor();
  return snappyEncoder(input);
}

function unsnappy(input: Buffer, size: number): Buffer {
  // The decoder goes by the size at the start of the data, and would not notice if ours differed.
  let ownSize = 0;
  for (let at = 0; at < 5 && (at === 0 || input[at - 1] >= 0x80); at++) {
    ownSize += (input[at] & 0x7f) * 0x80 ** at;
  }
  verify(ownSize === size, "its two sizes differ");
  snappyDecoder ??= (require("hysnappy") as typeof Snappy).snappyUncompressor();
  return asBuffer(snappyDecoder(input, size));
}
