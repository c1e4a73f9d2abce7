// Reading a URL by ranges of bytes.
import type * as Http from "node:http";
import type { RandomAccess } from "../readable-ranges.js";
import { Request } from "./request.js";
import type { NetworkSettings } from "./url.js";

const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;

/** Gives nothing if the server does not serve ranges. */
export async function openRanges(
  name: string,
  settings: NetworkSettings,
): Promise<RandomAccess | undefined> {
  // A signed URL is often good for GET alone, so the size is asked for with a range, not with HEAD.
  const request = new Request(name, settings);
  try {
    const response = await request.send(rangeHeaders(0, 1));
    const { statusCode = 0 } = response;
    if (statusCode >= 300 && statusCode !== RANGE_NOT_SATISFIABLE) {
      throw request.badStatus(response);
    }
    const range = rangeOf(response);
    return range && new UrlRanges(name, settings, range.size, versionOf(response));
  } finally {
    request.close();
  }
}

class UrlRanges implements RandomAccess {
  private readonly requests = new Set<Request>();

  constructor(
    private readonly name: string,
    private readonly settings: NetworkSettings,
    readonly size: number,
    readonly version: string | undefined,
  ) {}

  async read(position: number, length: number): Promise<Buffer> {
    const request = new Request(this.name, this.settings);
    this.requests.add(request);
    try {
      const chunks: Buffer[] = [];
      // A server may send less of a range than was asked for.
      for (let done = 0; done < length;) {
        const bytes = await this.readSome(request, position + done, length - done);
        chunks.push(bytes);
        done += bytes.length;
      }
      return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
    } catch (error) {
      request.close();
      throw error;
    } finally {
      this.requests.delete(request);
    }
  }

  close(): void {
    for (const request of this.requests) request.close();
  }

  private async readSome(request: Request, position: number, most: number): Promise<Buffer> {
    const response = await request.send(rangeHeaders(position, most));
    const { statusCode = 0 } = response;
    if (statusCode >= 300 && statusCode !== RANGE_NOT_SATISFIABLE) {
      throw request.badStatus(response);
    }
    const range = rangeOf(response);
    if (range?.size !== this.size || versionOf(response) !== this.version) {
      throw request.failure("the file changed on the server while it was read");
    }
    const wrongRange = "the server sent another range than was asked for";
    if (range.start !== position || range.length > most) throw request.failure(wrongRange);

    const body = response[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
    const chunks: Buffer[] = [];
    let received = 0;
    for (let chunk; (chunk = (await request.waitFor(body.next())).value);) {
      received += chunk.length;
      if (received > range.length) throw request.failure(wrongRange);
      chunks.push(chunk);
    }
    if (received < range.length) throw request.failure("the response is cut off");
    return Buffer.concat(chunks);
  }
}

function rangeHeaders(position: number, length: number): Http.OutgoingHttpHeaders {
  return { range: `bytes=${position}-${position + length - 1}`, "accept-encoding": "identity" };
}

function rangeOf({
  statusCode,
  headers,
}: Http.IncomingMessage): { start: number; length: number; size: number } | undefined {
  const match = /^bytes (\d+)-(\d+)\/(\d+)$/i.exec(headers["content-range"] ?? "");
  const isPlain = (headers["content-encoding"] ?? "identity") === "identity";
  if (statusCode !== PARTIAL_CONTENT || !match || !isPlain) return undefined;
  const [start, last, size] = match.slice(1).map(Number);
  return last >= start ? { start, length: last - start + 1, size } : undefined;
}

function versionOf({ headers }: Http.IncomingMessage): string | undefined {
  return headers.etag ?? headers["last-modified"];
}
