// The package's own stream unpacks all it has at once, which can be gigabytes, so its parts are
// used here a block at a time.
import { require } from "../../packages.js";
import type { ByteQueue, Pulling } from "./pulling-filter.js";

interface BitReader {
  readonly bytesRead: number;
}

interface Bzip2 {
  /** Gives the size of the blocks, in units of 100 kB. */
  header(bits: BitReader): number;
  /** Unpacks a block and gives the checksum so far, or null at the end of a stream. */
  decompress(
    bits: BitReader,
    onByte: (byte: number) => void,
    scratch: Int32Array,
    blockSize: number,
    checksum: number,
  ): number | null;
}

const HEADER_SIZE = 4;
const BLOCK_UNIT = 100_000;

/** By how much a block of data that does not compress may grow. */
const BLOCK_OVERHEAD = 25_000;

export function* unbzip2(queue: ByteQueue): Pulling {
  // The package keeps its tables on `this`, so each input needs an object of its own.
  const bzip2 = Object.create(require("unbzip2-stream/lib/bzip2.js") as Bzip2) as Bzip2;
  const readBits = require("unbzip2-stream/lib/bit_iterator.js") as (
    next: () => Buffer,
  ) => BitReader;
  yield* queue.hasMore();
  const bits = readBits(() => queue.shift());
  do {
    yield* queue.reach(bits.bytesRead + HEADER_SIZE);
    const blockSize = bzip2.header(bits) * BLOCK_UNIT;
    const scratch = new Int32Array(blockSize);
    for (let checksum: number | null = 0; checksum !== null;) {
      yield* queue.reach(bits.bytesRead + blockSize + BLOCK_OVERHEAD);
      let output = Buffer.allocUnsafe(blockSize);
      let length = 0;
      const onByte = (byte: number): void => {
        if (length === output.length) output = Buffer.concat([output], 2 * length);
        output[length++] = byte;
      };
      checksum = bzip2.decompress(bits, onByte, scratch, blockSize, checksum);
      yield output.subarray(0, length);
    }
  } while (yield* queue.reach(bits.bytesRead + 1));
}
