// The frames of RFC 8878 are walked here, so that fzstd unpacks one block at a time and so that
// the checksums, which it ignores, are checked.
import type * as Fzstd from "fzstd";
import { require } from "../../packages.js";
import type { ByteQueue, Pulling } from "./pulling-filter.js";
import { XxHash64 } from "./xxhash64.js";

const FRAME = 0xfd2fb528;
const SKIPPABLE_FRAME = 0x184d2a5;
const REPEATED_BYTE_BLOCK = 1;

export function* unzstd(queue: ByteQueue): Pulling {
  do {
    const magic = yield* queue.take(4);
    const kind = magic.readUInt32LE();
    if (kind === FRAME) yield* unpackFrame(magic, queue);
    else if (kind >>> 4 !== SKIPPABLE_FRAME) throw new Error("not a frame");
    else yield* queue.skip((yield* queue.take(4)).readUInt32LE());
  } while (yield* queue.hasMore());
}

function* unpackFrame(magic: Buffer, queue: ByteQueue): Pulling {
  const { Decompress } = require("fzstd") as typeof Fzstd;
  const descriptor = yield* queue.take(1);
  const hash = descriptor[0] & 0b100 ? new XxHash64() : undefined;
  const outputs: Buffer[] = [];
  const decompress = new Decompress((data) => {
    hash?.update(data);
    outputs.push(Buffer.from(data));
  });
  let parts = [magic, descriptor, yield* queue.take(headerSize(descriptor[0]))];
  for (let isLast = false; !isLast; parts = []) {
    const blockHeader = yield* queue.take(3);
    const bits = blockHeader.readUIntLE(0, 3);
    isLast = (bits & 1) === 1;
    const size = ((bits >> 1) & 0b11) === REPEATED_BYTE_BLOCK ? 1 : bits >> 3;
    const block = yield* queue.take(size);
    const checksum = yield* queue.take(isLast && hash ? 4 : 0);
    decompress.push(
      new Uint8Array(Buffer.concat([...parts, blockHeader, block, checksum])),
      isLast,
    );
    if (isLast && hash && checksum.readUInt32LE() !== Number(BigInt.asUintN(32, hash.digest()))) {
      throw new Error("the checksum does not match");
    }
    yield* outputs.splice(0);
  }
}

/** The bytes after the descriptor: the window size, the dictionary's id and the content size. */
function headerSize(descriptor: number): number {
  const singleSegment = (descriptor >> 5) & 1;
  const dictionary = [0, 1, 2, 4][descriptor & 0b11];
  const contentSize = [singleSegment, 2, 4, 8][descriptor >> 6];
  return 1 - singleSegment + dictionary + contentSize;
}
