// Stamps tell a worker whether it sees the same file as the coordinator.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { isUrl, type NetworkSettings } from "../../io/http/url.js";
import { localPath } from "../../io/input.js";
import { openRandomAccess } from "../../io/random-access.js";
import type { SharedFile } from "../task.js";

export interface StampedFile extends SharedFile {
  /** It is 0 if the file can only be read whole. */
  readonly size: number;
}

export function stampFile(name: string): StampedFile {
  try {
    const location = resolve(localPath(name));
    const stats = statSync(location);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const { size, mtime } = stats;
    return { location, size, stamp: `${size} bytes from ${mtime.toISOString()}` };
  } catch (cause) {
    throw ioError("read", name, cause);
  }
}

export async function stampInput(name: string, settings: NetworkSettings): Promise<StampedFile> {
  if (!isUrl(name)) return stampFile(name);
  const file = await openRandomAccess(name, settings);
  if (!file) return { location: name, size: 0 };
  file.close();
  const { size, version } = file;
  const stamp = version === undefined ? `${size} bytes` : `${size} bytes of version ${version}`;
  return { location: name, size, stamp };
}
