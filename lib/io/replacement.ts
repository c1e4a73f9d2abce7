// Replacing a file atomically: a temporary file is written, and then renamed to the target's name.
import type { Stats } from "node:fs";
import type { FileHandle } from "node:fs/promises";
import { dirname, join } from "node:path";

/** A new name in the target's folder, since a rename is atomic only within one file system. */
export function temporaryPathFor(target: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  return join(dirname(target), `.millrace-${unique}.tmp`);
}

/** Gives a temporary file the owner and the mode of the file that it will replace. */
export async function copyPermissions(file: FileHandle, { uid, gid, mode }: Stats): Promise<void> {
  // Only root may give a file away. Anyone else keeps at least the group, if they are in it.
  await file
    .chown(uid, gid)
    .catch(() => file.chown(-1, gid))
    .catch(() => undefined);
  await file.chmod(mode);
}
