// Unpacks zstd with the reference decoder, compiled to WebAssembly.
import { MillraceError } from "../../errors/millrace-error.js";
import { type ByteQueue, CutOff, type Pulling } from "./pulling-filter.js";

/** The module in base64, which the build puts in; see scripts/zstd-decoder.js. */
declare const ZSTD_DECODER: string;

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  malloc(size: number): number;
  ZSTD_createDCtx(): number;
  /** Gives 0 at the end of a frame, more within one, and a negative code for an error. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

/** The part of the global that is used here. Node's types do not declare it. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** The most that one block of a frame holds. */
const BLOCK_SIZE = 1 << 17;

/** A buffer is described to the decoder by three words: its address, its size and a position. */
const DESCRIPTOR_SIZE = 12;
const SIZE_AT = 4;
const POSITION_AT = 8;

/** The errors of zstd_errors.h that sound data can cause, each with its cause and its remedy. */
const REFUSALS = new Map([
  [16, ["looks back more than 128 MiB", "zstd -dc --long=31"]],
  [32, ["needs a dictionary", "zstd -dc -D FILE"]],
]);

let compiled: object | undefined;

/** Each decoder has its own memory, which the garbage collector frees along with it. */
class ZstdDecoder {
  isInFrame = true;
  private readonly exports: Exports;
  private readonly context: number;
  private readonly input: number;
  private readonly output: number;

  constructor() {
    compiled ??= new WebAssembly.Module(Buffer.from(ZSTD_DECODER, "base64"));
    const env = { emscripten_notify_memory_growth: () => undefined };
    this.exports = new WebAssembly.Instance(compiled, { env }).exports;
    this.context = this.exports.ZSTD_createDCtx();
    this.input = this.allocateBuffer();
    this.output = this.allocateBuffer();
  }

  /** Gives what some more bytes unpack to, a block at a time. */
  *decode(bytes: Buffer): Generator<Buffer> {
    for (let at = 0; at < bytes.length; at += BLOCK_SIZE) {
      yield* this.decodePiece(bytes.subarray(at, at + BLOCK_SIZE));
    }
  }

  /** The view is made anew each time, since growing the memory detaches the old one. */
  private get heap(): Buffer {
    return Buffer.from(this.exports.memory.buffer);
  }

  private *decodePiece(piece: Buffer): Generator<Buffer> {
    const { input, output } = this;
    piece.copy(this.heap, input + DESCRIPTOR_SIZE);
    this.rewind(input, piece.length);
    for (let hasMore = true; hasMore;) {
      this.rewind(output, BLOCK_SIZE);
      const status = this.exports.ZSTD_decompressStream(this.context, output, input);
      if (status < 0) throw errorOf(-status);
      this.isInFrame = status > 0;
      const { heap } = this;
      const length = heap.readUInt32LE(output + POSITION_AT);
      const isAllTaken = heap.readUInt32LE(input + POSITION_AT) === piece.length;
      hasMore = !isAllTaken || (this.isInFrame && length === BLOCK_SIZE);
      const start = output + DESCRIPTOR_SIZE;
      if (length > 0) yield Buffer.from(heap.subarray(start, start + length));
    }
  }

  /** Gives the address of a descriptor, which its buffer follows. */
  private allocateBuffer(): number {
    const descriptor = this.exports.malloc(DESCRIPTOR_SIZE + BLOCK_SIZE);
    this.heap.writeUInt32LE(descriptor + DESCRIPTOR_SIZE, descriptor);
    return descriptor;
  }

  private rewind(descriptor: number, size: number): void {
    const { heap } = this;
    heap.writeUInt32LE(size, descriptor + SIZE_AT);
    heap.writeUInt32LE(0, descriptor + POSITION_AT);
  }
}

function errorOf(code: number): Error {
  const refusal = REFUSALS.get(code);
  if (!refusal) return new Error(`zstd error ${code}`);
  const [cause, command] = refusal;
  return new MillraceError("UNSUPPORTED", `cannot unpack: the zstd data ${cause}`, {
    hint: `Unpack it with --prepipe '${command}' (prepipe).`,
  });
}

export function* unzstd(queue: ByteQueue): Pulling {
  const decoder = new ZstdDecoder();
  while (yield* queue.hasMore()) yield* decoder.decode(queue.shift());
  if (decoder.isInFrame) throw new CutOff();
}

/** A decoder that is between frames, and so can be used again. */
let idle: ZstdDecoder | undefined;

/** Unpacks whole frames at once. It throws if they hold more than `mostBytes`. */
export function unzstdSync(bytes: Buffer, mostBytes: number): Buffer {
  const decoder = idle ?? new ZstdDecoder();
  idle = undefined;
  const blocks: Buffer[] = [];
  let length = 0;
  for (const block of decoder.decode(bytes)) {
    length += block.length;
    if (length > mostBytes) throw new Error("the zstd data is longer than declared");
    blocks.push(block);
  }
  if (decoder.isInFrame) throw new CutOff("the zstd data is cut off");
  idle = decoder;
  return Buffer.concat(blocks);
}
