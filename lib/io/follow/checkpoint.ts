// The file in which `follow` notes how far it has read. docs/daemons.md describes the format.
import type * as Crypto from "node:crypto";
import {
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { MillraceError } from "../../errors/millrace-error.js";
import { require } from "../../packages.js";
import { compressionOfName } from "../codecs/compression.js";
import { FollowedFile } from "./followed-file.js";

const VERSION = 1;

/** A place in a file. The digest is of the bytes before it, since inodes are used again. */
export interface Place {
  readonly inode: string;
  readonly offset: number;
  readonly digest: string;
}

export function saveCheckpoint(path: string, files: readonly FollowedFile[]): void {
  const places = files.map((file) => ({
    inode: file.inode,
    offset: file.offset,
    digest: digestOf(file),
  }));
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, `${JSON.stringify({ version: VERSION, files: places })}\n`, {
      flush: true,
    });
    renameSync(temporary, path);
  } catch (cause) {
    if (existsSync(temporary)) rmSync(temporary);
    throw ioError("write the checkpoint", path, cause);
  }
}

/** The places in a checkpoint, oldest file first, or nothing if there is no checkpoint yet. */
export function loadCheckpoint(path: string): Place[] | undefined {
  try {
    // A folder that is missing should be heard of now, not when it is time to save.
    statSync(dirname(path));
    if (!existsSync(path)) return undefined;
    const { version, files } = Object(JSON.parse(readFileSync(path, "utf8"))) as Record<
      string,
      unknown
    >;
    if (version === VERSION && Array.isArray(files) && files.every(isPlace)) return files;
  } catch (cause) {
    throw ioError("read the checkpoint", path, cause);
  }
  throw new MillraceError("IO_FAILED", `this is not a checkpoint of version ${VERSION}`, {
    file: path,
    hint: "Remove it to start afresh.",
  });
}

/** Opens the file of a place, at that place, under whatever name rotation has given it. */
export function reopen(place: Place, followedPath: string): FollowedFile | undefined {
  const path =
    inodeOf(followedPath) === place.inode ? followedPath : findRenamed(place, followedPath);
  if (path === undefined) return undefined;
  const file = new FollowedFile(path);
  file.seek(place.offset);
  if (digestOf(file) === place.digest) return file;
  file.close();
  return undefined;
}

/** Looks beside the followed name and, if that is a link, beside the file that it leads to. */
function findRenamed({ inode, offset }: Place, followedPath: string): string | undefined {
  const names = [followedPath, ...(existsSync(followedPath) ? [realpathSync(followedPath)] : [])];
  // At the start of a file the digest tells nothing, and any new file may have got the inode.
  const isPlausible = (path: string): boolean =>
    offset > 0 || names.some((name) => mayBeRotated(name, path));
  return [...new Set(names.map((name) => dirname(name)))]
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter(isPlausible)
    .find((path) => {
      const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
      return stats?.isFile() === true && String(stats.ino) === inode;
    });
}

/** Rotation keeps the start of a name, as in `app.log.1` and `app-2026-03-02.log`. */
function mayBeRotated(original: string, candidate: string): boolean {
  const [stem] = basename(original).split(/[-._\d]/);
  return basename(candidate).startsWith(stem) && compressionOfName(candidate) === "none";
}

export function inodeOf(path: string): string | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino.toString();
}

function digestOf(file: FollowedFile): string {
  const { createHash } = require("node:crypto") as typeof Crypto;
  return createHash("sha256").update(file.offsetMark).digest("hex");
}

function isPlace(value: unknown): value is Place {
  const { inode, offset, digest } = Object(value) as Partial<Place>;
  return typeof inode === "string" && typeof digest === "string" && Number.isSafeInteger(offset);
}
