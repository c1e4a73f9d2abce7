// Reads a URL in blocks, since a request for each small read would spend its time waiting.
import { MillraceError } from "../../errors/millrace-error.js";
import { type NetworkSettings, shownName } from "../../io/http/url.js";
import { openRandomAccess, type RandomAccess } from "../../io/random-access.js";

const SMALLEST_BLOCK = 1 << 16;
const LARGEST_BLOCK = 8 << 20;

export class UrlBlocks {
  private opening: Promise<RandomAccess | undefined> | undefined;
  private file: RandomAccess | undefined;
  private block = { position: 0, bytes: Buffer.alloc(0) as Buffer };

  constructor(
    private readonly url: string,
    private readonly settings: NetworkSettings,
    private readonly end: number,
  ) {}

  async read(position: number, most: number): Promise<Buffer> {
    const file = await this.open();
    const length = Math.min(most, file.size - position);
    if (length <= 0) return Buffer.alloc(0);
    const offset = position - this.block.position;
    if (offset < 0 || offset + length > this.block.bytes.length) {
      const size = Math.min(Math.max(length, this.nextSize(position)), file.size - position);
      this.block = { position, bytes: await file.read(position, size) };
    }
    const start = position - this.block.position;
    return this.block.bytes.subarray(start, start + length);
  }

  close(): void {
    this.file?.close();
  }

  /** Blocks grow as the reading goes on, but reach little beyond its end. */
  private nextSize(position: number): number {
    const grown = Math.min(4 * this.block.bytes.length, LARGEST_BLOCK);
    return Math.min(grown, Math.max(this.end - position, 0)) + SMALLEST_BLOCK;
  }

  private async open(): Promise<RandomAccess> {
    this.file = await (this.opening ??= openRandomAccess(this.url, this.settings));
    if (this.file) return this.file;
    const file = shownName(this.url);
    throw new MillraceError("IO_FAILED", "the server does not serve ranges", { file });
  }
}
