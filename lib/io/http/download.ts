import { pipeline, Readable } from "node:stream";
import type * as Http from "node:http";
import { excerpt } from "../../errors/millrace-error.js";
import { loadZlib } from "../codecs/zlib.js";
import { Request } from "./request.js";
import type { NetworkSettings } from "./url.js";

/** The body of a URL, as it comes. The request is made when the stream is first read. */
export class Download extends Readable {
  private readonly request: Request;
  private chunks: AsyncIterator<Buffer, undefined> | undefined;

  constructor(name: string, settings: NetworkSettings) {
    super();
    this.request = new Request(name, settings);
  }

  override _read(): void {
    this.next().then(
      (chunk) => this.push(chunk ?? null),
      (error: unknown) => this.destroy(error as Error),
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.request.close();
    done(error);
  }

  private async next(): Promise<Buffer | undefined> {
    this.chunks ??= (await this.openBody())[Symbol.asyncIterator]();
    const next = this.chunks.next().catch((cause: unknown) => {
      const { code = "" } = Object(cause) as NodeJS.ErrnoException;
      if (code === "Z_BUF_ERROR") throw this.request.failure("the response is cut off");
      const isFromZlib = code.startsWith("Z_") || code.startsWith("ERR__ERROR");
      throw isFromZlib ? this.request.failure("the compressed response is damaged") : cause;
    });
    return (await this.request.waitFor(next)).value;
  }

  private async openBody(): Promise<Readable> {
    const response = await this.request.send({ "accept-encoding": "gzip, br" });
    const { statusCode = 0 } = response;
    // A 206 is refused too: no range was asked for, and a part would pass for the whole.
    if (statusCode < 200 || statusCode > 299 || statusCode === 206) {
      throw this.request.badStatus(response);
    }
    return this.decoded(response);
  }

  private decoded(response: Http.IncomingMessage): Readable {
    const encoding = response.headers["content-encoding"]?.toLowerCase() ?? "identity";
    // Some servers name a character set here, which is no compression.
    if (["", "identity", "none", "utf-8"].includes(encoding)) return response;
    // Zstandard is told by its first bytes, as in a file.
    if (encoding === "zstd") return response;
    const { createBrotliDecompress, createUnzip } = loadZlib();
    const isZlib = ["gzip", "x-gzip", "deflate"].includes(encoding);
    if (!isZlib && encoding !== "br") {
      throw this.request.failure(`the response has the unknown encoding ${excerpt(encoding)}`);
    }
    // A failure of either stream comes out of the last.
    return pipeline(response, isZlib ? createUnzip() : createBrotliDecompress(), () => undefined);
  }
}
