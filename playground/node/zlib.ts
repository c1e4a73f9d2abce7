// The parts of node:zlib that read gzip, and that read and write workbooks and Parquet.
import { Transform, type TransformCallback } from "node:stream";
import { buf as checksum } from "crc-32";
import pako from "pako";

export const { constants } = pako;

interface Options {
  readonly level?: pako.DeflateOptions["level"];
  readonly finishFlush?: pako.FlushValues;
}

export function crc32(bytes: Uint8Array, sofar = 0): number {
  return checksum(bytes, sofar | 0) >>> 0;
}

export function gzipSync(bytes: Uint8Array): Buffer {
  return Buffer.from(pako.gzip(bytes));
}

export function gunzipSync(bytes: Uint8Array): Buffer {
  return Buffer.from(pako.ungzip(bytes));
}

export function deflateRawSync(bytes: Uint8Array, { level = 6, finishFlush }: Options): Buffer {
  const chunks: Buffer[] = [];
  const deflater = new pako.Deflate({ raw: true, level });
  deflater.onData = (chunk) => chunks.push(Buffer.from(chunk as Uint8Array));
  deflater.push(bytes, finishFlush ?? true);
  return Buffer.concat(chunks);
}

/** The library calls this only to see whether it throws. */
export function inflateSync(bytes: Uint8Array): void {
  const inflater = new pako.Inflate();
  if (!inflater.push(bytes)) throw new Error(inflater.msg);
}

class InflateStream extends Transform {
  /** The bytes that were taken. The library starts a new stream for those that were not. */
  bytesWritten = 0;
  private readonly inflater: pako.Inflate;
  private status: number | undefined;

  constructor(raw: boolean) {
    super();
    this.inflater = new pako.Inflate({ raw });
    this.inflater.onData = (chunk) => this.push(Buffer.from(chunk as Uint8Array));
    this.inflater.onEnd = (status) => (this.status = status);
  }

  override _transform(bytes: Buffer, _: BufferEncoding, done: TransformCallback): void {
    if (this.status === undefined) {
      this.bytesWritten += bytes.length;
      this.inflater.push(bytes);
    }
    this.finish(done, this.status ? "the compressed data is damaged" : undefined);
  }

  override _flush(done: TransformCallback): void {
    this.finish(done, this.status === undefined ? "unexpected end of file" : undefined);
  }

  /**
   * Fails in a later turn, as Node's own streams do. The library would take a stream that is
   * destroyed at once for one that has ended well.
   */
  private finish(done: TransformCallback, failure: string | undefined): void {
    if (failure === undefined) done();
    else setImmediate(done, new Error(failure));
  }
}

export function createInflate(): Transform {
  return new InflateStream(false);
}

/** pako tells gzip from zlib by the header. */
export const createGunzip = createInflate;

export function createInflateRaw(): Transform {
  return new InflateStream(true);
}
