// Reading any range of bytes of a file, or of a URL whose server allows that.
import { open, stat } from "node:fs/promises";
import { ioError } from "../errors/io-error.js";
import { MillraceError } from "../errors/millrace-error.js";
import { openRanges } from "./http/ranges.js";
import { isUrl, type NetworkSettings } from "./http/url.js";
import { localPath } from "./input.js";

export interface RandomAccess {
  readonly size: number;
  /** What a server gives to tell one state of a file from another: its ETag, or else its time. */
  readonly version?: string;
  /** Exactly these bytes, which must lie within the size. */
  read(position: number, length: number): Promise<Buffer>;
  close(): void;
}

/** Node reads no more than 2 GiB at once. */
const MAX_READ = 1 << 30;

/** Gives nothing for what can only be read in order, such as a pipe or a server without ranges. */
export async function openRandomAccess(
  name: string,
  settings: NetworkSettings,
): Promise<RandomAccess | undefined> {
  if (isUrl(name)) return openRanges(name, settings);
  const fail = (cause: unknown): never => {
    throw ioError("read", name, cause);
  };
  const path = localPath(name);
  // Opening a named pipe only to close it again would end its writer.
  if (!(await stat(path).catch(fail)).isFile()) return undefined;
  const file = await open(path).catch(fail);
  const { size } = await file.stat().catch(fail);
  return {
    size,
    async read(position, length) {
      const bytes = Buffer.allocUnsafeSlow(length);
      for (let done = 0; done < length;) {
        const count = Math.min(length - done, MAX_READ);
        const { bytesRead } = await file.read(bytes, done, count, position + done).catch(fail);
        if (bytesRead === 0) {
          throw new MillraceError("IO_FAILED", "the file shrank while it was read", { file: name });
        }
        done += bytesRead;
      }
      return bytes;
    },
    close() {
      file.close().catch(() => undefined);
    },
  };
}
