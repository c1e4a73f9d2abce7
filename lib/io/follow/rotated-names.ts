// What the name of a rotated file tells.
import { basename, dirname, extname, join } from "node:path";
import { withoutCompressionExtension } from "../codecs/compression.js";

/** A count, as in `app.log.1`, or a date with whatever follows it, as in `app.log-20260302.1`. */
const SUFFIX = /^[-._](\d{1,4}|\d{4}[-._]?\d\d[-._:T\d]*Z?)$/;
const COUNT = /^\d{1,4}$/;

/** Rotation may use compressions that cannot be read here. Such files must still be noticed. */
const UNREADABLE_EXTENSION = /\.(?:xz|lzma|lz|lz4|lzo|br|zip|7z)$/i;

export interface RotatedName {
  readonly suffix: string;
  /** The suffix with its numbers padded, so that it sorts as text. */
  readonly sortKey: string;
  /** Whether the suffix stands before the extension, as in `app-2026-03-02.log`. */
  readonly isInfix: boolean;
}

export function hasUnreadableCompression(path: string): boolean {
  return UNREADABLE_EXTENSION.test(path);
}

/** The name that a file had before it was compressed. */
export function unpackedName(path: string): string {
  return withoutCompressionExtension(path).replace(UNREADABLE_EXTENSION, "");
}

/** Reads a file's name as that of a log after rotation, if it can be. Both are without a folder. */
export function rotatedName(logName: string, fileName: string): RotatedName | undefined {
  const extension = extname(logName);
  const stem = basename(logName, extension);
  if (!fileName.startsWith(stem)) return undefined;
  const name = unpackedName(fileName);
  const isInfix = !name.startsWith(logName);
  if (isInfix && !name.endsWith(extension)) return undefined;
  const added = isInfix ? name.slice(stem.length, -extension.length) : name.slice(logName.length);
  const suffix = SUFFIX.exec(added)?.[1];
  if (suffix === undefined) return undefined;
  return { suffix, sortKey: suffix.replace(/\d+/g, (digits) => digits.padStart(20, "0")), isInfix };
}

/** The logs of which a path may be a rotated file. */
export function logsOf(path: string): (RotatedName & { log: string })[] {
  const name = unpackedName(basename(path));
  return [...name.matchAll(/[-._]\d/g)].flatMap(({ index }) => {
    const stem = name.slice(0, index);
    return [stem, stem + extname(name)].flatMap((logName) => {
      const rotated = rotatedName(logName, name);
      return rotated ? { ...rotated, log: join(dirname(path), logName) } : [];
    });
  });
}

export function isCounted({ suffix }: RotatedName): boolean {
  return COUNT.test(suffix);
}

/** Puts the older name first. Dates go up with time, and logrotate's counts go down. */
export function compareNames(a: RotatedName, b: RotatedName): number {
  const order = Number(a.sortKey > b.sortKey) - Number(a.sortKey < b.sortKey);
  return isCounted(a) && isCounted(b) ? -order : order;
}

/**
 * Sorts rotated files, oldest first. Compression does not always keep a file's time, so the names
 * decide where they can: if they are dates, or if a file that is known to be `older` shows which
 * way the counts run.
 */
export function oldestFirst<T extends { name: RotatedName; modified: number }>(
  files: readonly T[],
  older?: RotatedName,
): T[] {
  const byName = files.toSorted((a, b) => compareNames(a.name, b.name));
  if (!files.some(({ name }) => isCounted(name))) return byName;
  if (older && isCounted(older) && files.every(({ name }) => isCounted(name))) {
    if (files.every(({ name }) => compareNames(older, name) < 0)) return byName;
    if (files.every(({ name }) => compareNames(older, name) > 0)) return byName.reverse();
  }
  // Counts after the extension are logrotate's. Those before it run either way.
  if (files.every(({ name }) => isCounted(name) && !name.isInfix)) return byName;
  return byName.sort((a, b) => a.modified - b.modified);
}
