// Reading any range of bytes of a file, or of a URL whose server allows that.
import { closeSync, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { type FileHandle, open, stat } from "node:fs/promises";
import { resolve } from "node:path";
import { ioError } from "../errors/io-error.js";
import { openRanges } from "./http/ranges.js";
import { isUrl, type NetworkSettings } from "./http/url.js";
import { localPath } from "./input.js";
import type { RandomAccess } from "./readable-ranges.js";

export type { RandomAccess };

/** Node reads no more than 2 GiB at once. */
const MAX_READ = 1 << 30;

const IDENTITY = ["ino", "size", "mtimeMs"] as const;
const CHANGED = "the file changed while it was read";

/** Gives nothing for what can only be read in order, such as a pipe or a server without ranges. */
export async function openRandomAccess(
  name: string,
  settings: NetworkSettings,
): Promise<RandomAccess | undefined> {
  if (isUrl(name)) return openRanges(name, settings);
  try {
    const path = resolve(localPath(name));
    // Opening a named pipe only to close it again would end its writer.
    const stats = await stat(path);
    return stats.isFile() ? new LocalFile(name, path, await open(path), stats) : undefined;
  } catch (cause) {
    throw ioError("read", name, cause);
  }
}

class LocalFile implements RandomAccess {
  readonly size: number;
  private isClosed = false;

  constructor(
    private readonly name: string,
    private readonly path: string,
    private readonly handle: FileHandle,
    private readonly stats: Stats,
  ) {
    this.size = stats.size;
  }

  async read(position: number, length: number): Promise<Buffer> {
    try {
      const bytes = Buffer.allocUnsafeSlow(length);
      for (let done = 0; done < length;) {
        const count = Math.min(length - done, MAX_READ);
        const { bytesRead } = await this.handle.read(bytes, done, count, position + done);
        if (bytesRead === 0) throw new Error(CHANGED);
        done += bytesRead;
      }
      return bytes;
    } catch (cause) {
      throw ioError("read", this.name, cause);
    }
  }

  readNow(position: number, length: number): Buffer {
    let reopened: number | undefined;
    try {
      if (this.isClosed) {
        reopened = openSync(this.path, "r");
        const now = fstatSync(reopened);
        if (IDENTITY.some((key) => now[key] !== this.stats[key])) throw new Error(CHANGED);
      }
      const bytes = Buffer.allocUnsafeSlow(length);
      for (let done = 0; done < length;) {
        const count = Math.min(length - done, MAX_READ);
        const bytesRead = readSync(reopened ?? this.handle.fd, bytes, done, count, position + done);
        if (bytesRead === 0) throw new Error(CHANGED);
        done += bytesRead;
      }
      return bytes;
    } catch (cause) {
      throw ioError("read", this.name, cause);
    } finally {
      if (reopened !== undefined) closeSync(reopened);
    }
  }

  close(): void {
    this.isClosed = true;
    this.handle.close().catch(() => undefined);
  }
}
