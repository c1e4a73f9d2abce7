// The files beside a log that have the names of rotated ones.
import { type BigIntStats, existsSync, lstatSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { modifiedOf } from "./open-file.js";
import { type RotatedName, rotatedName, unpackedName } from "./rotated-names.js";

const MOST_TRIES = 10;

export interface FoundFile {
  readonly path: string;
  readonly stats: BigIntStats;
}

export interface Candidate extends FoundFile {
  readonly name: RotatedName;
  readonly modified: number;
}

/** Gives nothing if files keep being renamed, since a listing may then leave one out. */
export function listSettled(logPath: string): Candidate[] | undefined {
  const signature = (candidates: Candidate[]): string =>
    candidates.map(({ path, stats }) => `${path} ${stats.ino}`).join("\n");
  const candidates = listCandidates(logPath);
  return signature(candidates) === signature(listCandidates(logPath)) ? candidates : undefined;
}

/** As `listSettled`, for a caller that cannot come back later. */
export function listPatiently(logPath: string): Candidate[] {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const candidates = listSettled(logPath);
    if (candidates) return candidates;
  }
  return listCandidates(logPath);
}

/** Finds rotated files again that a further rotation has renamed. It lists the folder once. */
export function renamedFinder(logPath: string): (inode: string) => FoundFile | undefined {
  let byInode: Map<string, FoundFile> | undefined;
  return (inode) => {
    byInode ??= new Map(listCandidates(logPath).map((found) => [String(found.stats.ino), found]));
    return byInode.get(inode);
  };
}

function listCandidates(logPath: string): Candidate[] {
  const found = new Map<string, Candidate>();
  for (const followed of namesOf(logPath)) {
    const [folder, logName] = [dirname(followed), basename(followed)];
    for (const entry of entriesOf(folder)) {
      const name = rotatedName(logName, entry);
      if (!name) continue;
      const path = join(folder, entry);
      const stats = statFile(path);
      if (stats) found.set(path, { path, stats, name, modified: modifiedOf(stats) });
    }
  }
  // While a file is being compressed, the original is there too.
  return [...found.values()].filter(({ path }) => {
    const original = unpackedName(path);
    return original === path || !found.has(original);
  });
}

/** All the files beside a log, whatever they are called. */
export function* neighboursOf(logPath: string): Iterable<FoundFile> {
  for (const folder of namesOf(logPath).map((name) => dirname(name))) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry);
      const stats = statFile(path);
      if (stats) yield { path, stats };
    }
  }
}

/** The followed name and, if that is a link, the file that it leads to. */
function namesOf(path: string): string[] {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink && existsSync(path) ? [path, realpathSync(path)] : [path];
}

/** A folder may be gone, or may let a log be read without letting its files be listed. */
function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (["ENOENT", "EACCES"].includes((error as NodeJS.ErrnoException).code ?? "")) return [];
    throw error;
  }
}

function statFile(path: string): BigIntStats | undefined {
  const stats = lstatSync(path, { bigint: true, throwIfNoEntry: false });
  return stats?.isFile() ? stats : undefined;
}
