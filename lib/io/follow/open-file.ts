// Reading at any offset of a file, plain or compressed.
import { type BigIntStats, closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import type { Work } from "../../stream/step.js";
import { type Compression, compressionOfName } from "../codecs/compression.js";
import { Decompressor } from "../codecs/decompressor.js";
import { loadZlib } from "../codecs/zlib.js";

const PACKED_READ_SIZE = 1 << 16;

export type OpenFile = PlainFile | PackedFile;

/** Gives nothing if the path has no file, or another than the one expected. */
export function openIf(
  path: string,
  isExpected: (stats: BigIntStats) => boolean,
): OpenFile | undefined {
  const file = openPlain(path);
  if (!file || !isExpected(file.stat())) {
    file?.close();
    return undefined;
  }
  const compression = compressionOfName(path);
  return compression === "none" ? file : new PackedFile(file, compression);
}

/** Gives nothing if the path has no file. */
export function openPlain(path: string): PlainFile | undefined {
  try {
    return new PlainFile(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** The time of the last change to a file's contents, in milliseconds. */
export function modifiedOf(stats: BigIntStats): number {
  return Number(stats.mtimeNs / 1000n) / 1000;
}

export class PlainFile {
  private descriptor: number;

  constructor(path: string) {
    // Opening a named pipe would otherwise block the whole process until it has a writer.
    this.descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = this.stat();
    if (!stats.isFile()) {
      this.close();
      throw new Error(stats.isDirectory() ? "it is a folder" : "it is not a plain file");
    }
  }

  stat(): BigIntStats {
    return fstatSync(this.descriptor, { bigint: true });
  }

  /** It reads into `memory` if that is large enough. */
  read(offset: number, length: number, memory?: Buffer): Buffer {
    const buffer = memory && memory.length >= length ? memory : Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(this.descriptor, buffer, 0, length, offset));
  }

  readStart(length: number): Buffer {
    return this.read(0, length);
  }

  close(): void {
    if (this.descriptor >= 0) closeSync(this.descriptor);
    // A read that was under way must fail, rather than hit another file with this number.
    this.descriptor = -1;
  }
}

/** It keeps the bytes from the last offset on. Going further back means unpacking from the start. */
export class PackedFile {
  /** How many of the compressed bytes have been read. */
  packedOffset = 0;
  private pieces: AsyncGenerator<Buffer, undefined> | undefined;
  private decompressor: Decompressor | undefined;
  private kept: Buffer = Buffer.alloc(0);
  private keptFrom = 0;

  constructor(
    private readonly file: PlainFile,
    private readonly compression: Compression,
  ) {}

  stat(): BigIntStats {
    return this.file.stat();
  }

  async read(offset: number, length: number): Promise<Buffer> {
    if (!this.pieces || offset < this.keptFrom) {
      this.pieces = this.unpack();
      this.kept = Buffer.alloc(0);
      this.keptFrom = 0;
    }
    const parts = [this.kept];
    let end = this.keptFrom + this.kept.length;
    while (end < offset + length) {
      const { value: piece } = await this.pieces.next();
      if (!piece) break;
      if (end <= offset) parts.length = 0;
      parts.push(piece);
      end += piece.length;
    }
    const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.keptFrom = Math.min(offset, end);
    this.kept = bytes.subarray(bytes.length - (end - this.keptFrom));
    return this.kept.subarray(0, length);
  }

  /** For gzip this does not wait, which keeps short a search that a rotation would spoil. */
  readStart(length: number): Buffer | Promise<Buffer> {
    if (this.compression === "gzip") {
      const { constants, gunzipSync } = loadZlib();
      const packed = this.file.read(0, 4 * length);
      const start = gunzipSync(packed, { finishFlush: constants.Z_SYNC_FLUSH });
      if (start.length >= length || packed.length < 4 * length) return start.subarray(0, length);
    }
    return this.read(0, length);
  }

  close(): void {
    this.decompressor?.close();
    this.file.close();
  }

  private async *unpack(): AsyncGenerator<Buffer, undefined> {
    this.decompressor?.close();
    const decompressor = (this.decompressor = new Decompressor(this.compression, "none"));
    for (this.packedOffset = 0; ;) {
      const packed = this.file.read(this.packedOffset, PACKED_READ_SIZE);
      if (packed.length === 0) break;
      this.packedOffset += packed.length;
      yield* settled(decompressor.write(packed));
    }
    yield* settled(decompressor.end());
  }
}

async function* settled(work: Work<Buffer>): AsyncGenerator<Buffer> {
  for (const output of work) {
    if (output instanceof Promise) await output;
    else yield output;
  }
}
