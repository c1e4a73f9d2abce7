// A file's size and time, by which a worker checks that it sees the same file as the coordinator.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { isUrl, type NetworkSettings } from "../../io/http/url.js";
import { localPath } from "../../io/input.js";
import { openRandomAccess } from "../../io/random-access.js";
import type { SharedFile } from "../task.js";

export interface SurveyedFile extends SharedFile {
  /** It is 0 if the file can only be read whole. */
  readonly size: number;
}

export function surveyFile(name: string): SurveyedFile {
  try {
    const location = resolve(localPath(name));
    const stats = statSync(location);
    // Reading a pipe or a device might never end.
    if (!stats.isFile()) throw new Error("it is not a regular file");
    const { size, mtime } = stats;
    return { location, size, state: `${size} bytes from ${mtime.toISOString()}` };
  } catch (cause) {
    throw ioError("read", name, cause);
  }
}

export async function surveyInput(name: string, settings: NetworkSettings): Promise<SurveyedFile> {
  if (!isUrl(name)) return surveyFile(name);
  const file = await openRandomAccess(name, settings);
  if (!file) return { location: name, size: 0 };
  file.close();
  const { size, version } = file;
  const state = version === undefined ? `${size} bytes` : `${size} bytes of version ${version}`;
  return { location: name, size, state };
}
