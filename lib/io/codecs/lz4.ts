// LZ4, in the three wrappings that Parquet and Arrow use. The size of the output is known in all.

const MIN_MATCH = 4;
const FRAME_MAGIC = 0x184d2204;
const STORED_BLOCK = 0x8000_0000;

const HAS_BLOCK_CHECKSUMS = 0x10;
const HAS_CONTENT_SIZE = 0x08;
const HAS_CONTENT_CHECKSUM = 0x04;

/** Shorter runs are copied faster by a loop than by a call. */
const SHORT_RUN = 32;

/** One bare block. */
export function unlz4Block(input: Buffer, size: number): Buffer {
  const output = Buffer.allocUnsafeSlow(size);
  return output.subarray(0, decodeBlock(input, output, 0));
}

/** Hadoop puts two sizes before each block. Other writers gave a bare block the same name. */
export function unlz4Hadoop(input: Buffer, size: number): Buffer {
  const blocks: Buffer[] = [];
  let at = 0;
  let claimed = 0;
  while (at + 8 <= input.length) {
    claimed += input.readUInt32BE(at);
    const end = at + 8 + input.readUInt32BE(at + 4);
    blocks.push(input.subarray(at + 8, end));
    at = end;
  }
  if (at !== input.length || claimed !== size) return unlz4Block(input, size);
  const output = Buffer.allocUnsafeSlow(size);
  const end = blocks.reduce((start, block) => decodeBlock(block, output, start), 0);
  return output.subarray(0, end);
}

/** The frame format, whose blocks may refer back to those before them. */
export function unlz4Frames(input: Buffer, size: number): Buffer {
  const output = Buffer.allocUnsafeSlow(size);
  let end = 0;
  for (let at = 0; at < input.length;) {
    if (input.readUInt32LE(at) !== FRAME_MAGIC) throw damaged();
    const flags = input[at + 4];
    at += flags & HAS_CONTENT_SIZE ? 15 : 7;
    for (let header; (header = input.readUInt32LE(at)) !== 0;) {
      const block = input.subarray(at + 4, at + 4 + (header & ~STORED_BLOCK));
      end = header < STORED_BLOCK ? decodeBlock(block, output, end) : end + block.copy(output, end);
      at += 4 + block.length + (flags & HAS_BLOCK_CHECKSUMS ? 4 : 0);
    }
    at += flags & HAS_CONTENT_CHECKSUM ? 8 : 4;
  }
  return output.subarray(0, end);
}

/** Writes a block's bytes from `start` on, and gives where they end. */
function decodeBlock(input: Buffer, output: Buffer, start: number): number {
  let from = 0;
  let to = start;
  const readLength = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15; more; more = input[from++] === 255) {
      length += input.readUInt8(from);
    }
    return length;
  };
  while (from < input.length) {
    const token = input[from++];
    const literals = readLength(token >> 4);
    if (from + literals > input.length || to + literals > output.length) throw damaged();
    if (literals > SHORT_RUN) input.copy(output, to, from, from + literals);
    else for (let at = 0; at < literals; at++) output[to + at] = input[from + at];
    from += literals;
    to += literals;
    if (from === input.length) break;

    const distance = input.readUInt16LE(from);
    from += 2;
    const end = to + readLength(token & 15) + MIN_MATCH;
    if (distance === 0 || distance > to || end > output.length) throw damaged();
    for (; to < end; to++) output[to] = output[to - distance];
  }
  return to;
}

function damaged(): Error {
  return new Error("it is not valid LZ4");
}
