// The file in which `follow` notes how far it has read. docs/daemons.md describes the format.
import type * as Crypto from "node:crypto";
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { ioError } from "../errors/io-error.js";
import { MillraceError } from "../errors/millrace-error.js";
import { require } from "../values/packages.js";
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
    digest: digestAt(file, file.offset),
  }));
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, `${JSON.stringify({ version: VERSION, files: places })}\n`, {
      flush: true,
    });
    renameSync(temporary, path);
  } catch (cause) {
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

/** Opens the file of a place, at that place. Rotation may have given it another name in its folder. */
export function reopen(
  { inode, offset, digest }: Place,
  followedPath: string,
): FollowedFile | undefined {
  const folder = dirname(followedPath);
  const siblings = existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
  const path = [followedPath, ...siblings].find((candidate) => inodeOf(candidate) === inode);
  if (path === undefined) return undefined;
  const file = new FollowedFile(path);
  if (digestAt(file, offset) === digest) {
    file.seek(offset);
    return file;
  }
  file.close();
  return undefined;
}

export function inodeOf(path: string): string | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino.toString();
}

function digestAt(file: FollowedFile, offset: number): string {
  const { createHash } = require("node:crypto") as typeof Crypto;
  return createHash("sha256").update(file.markAt(offset)).digest("hex");
}

function isPlace(value: unknown): value is Place {
  const { inode, offset, digest } = Object(value) as Partial<Place>;
  return typeof inode === "string" && typeof digest === "string" && Number.isSafeInteger(offset);
}
