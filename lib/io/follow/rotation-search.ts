// Finds out what has become of a log's files, and which files came and went unseen.
import { type BigIntStats, existsSync, lstatSync, readdirSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { compressionOfName, withoutCompressionExtension } from "../codecs/compression.js";
import { type Comparison, FollowedFile, HEAD_SIZE, isCopyOf } from "./followed-file.js";
import { modifiedOf, type OpenFile, openFile, PlainFile } from "./open-file.js";
import {
  compareNames,
  isCounted,
  oldestFirst,
  type RotatedName,
  rotatedName,
} from "./rotated-names.js";

/** How much a copy's time may lag the original's, on file systems and in tools with coarse clocks. */
const TIME_SLACK_MS = 2000;

export interface Location {
  readonly path: string;
  readonly stats: BigIntStats;
  /** How the file there compares with what has been read. */
  readonly comparison: Comparison;
}

interface Match extends Location {
  readonly candidate: Candidate;
}

/** A file with the name of a rotated one. */
interface Candidate extends Omit<Location, "comparison"> {
  readonly name: RotatedName;
  readonly modified: number;
}

export interface SearchScope {
  /** The followed name. */
  readonly path: string;
  /** The file that has that name now. */
  readonly current: FollowedFile | undefined;
  /** The other known files of the log, oldest first. */
  readonly earlier: readonly FollowedFile[];
  /** A file that was last changed before this time is history. */
  readonly since: number;
  /** Whether a file is followed under a name of its own. */
  readonly belongsElsewhere: (stats: BigIntStats) => boolean;
  /** Limits the files that may count as unread. */
  readonly isWanted?: ((path: string) => boolean) | undefined;
}

export interface Findings {
  readonly locations: ReadonlyMap<FollowedFile, Location>;
  /** Rotated files that nobody has read, oldest first. */
  readonly unread: readonly FollowedFile[];
  readonly unreadable: ReadonlyMap<string, unknown>;
}

/** Gives nothing if files were renamed meanwhile, since the search may then have overlooked one. */
export async function searchRotated(scope: SearchScope): Promise<Findings | undefined> {
  const before = listCandidates(scope.path);
  const findings = await new Search(scope, before).run();
  const signature = (candidates: Candidate[]): string =>
    candidates.map(({ path, stats }) => `${path} ${stats.ino}`).join("\n");
  return signature(listCandidates(scope.path)) === signature(before) ? findings : undefined;
}

class Search {
  private readonly unclaimed: Set<Candidate>;
  private readonly firstBytes = new Map<string, Buffer | undefined>();
  private readonly unreadable = new Map<string, unknown>();

  constructor(
    private readonly scope: SearchScope,
    candidates: readonly Candidate[],
  ) {
    const isOurs = ({ stats }: Candidate): boolean =>
      !scope.current?.hasInode(stats) && !scope.belongsElsewhere(stats);
    this.unclaimed = new Set(oldestFirst(candidates.filter(isOurs)));
  }

  async run(): Promise<Findings> {
    const locations = new Map<FollowedFile, Location>();
    let newestKnown: Candidate | undefined;
    for (const file of this.scope.earlier) {
      const match = (await this.findByInode(file)) ?? (await this.findCopy(file));
      const location = match ?? (await this.findUnderOddName(file));
      if (location) locations.set(file, location);
      if (!match) continue;
      this.unclaimed.delete(match.candidate);
      newestKnown = match.candidate;
    }

    const unread: FollowedFile[] = [];
    const fresh = [...this.unclaimed].filter((candidate) => this.isFresh(candidate, newestKnown));
    for (const { path, stats } of oldestFirst(fresh, newestKnown?.name)) {
      const firstBytes = await this.startOf(path);
      if (!firstBytes?.length || (await this.isCopyOfCurrent(path))) continue;
      unread.push(FollowedFile.unread(path, stats, firstBytes));
    }
    return { locations, unread, unreadable: this.unreadable };
  }

  private async findByInode(file: FollowedFile): Promise<Match | undefined> {
    const candidate = [...this.unclaimed].find(({ stats }) => file.hasInode(stats));
    // A compressed file can have the inode only because the file was deleted.
    if (!candidate || compressionOfName(candidate.path) !== compressionOfName(file.path)) {
      return undefined;
    }
    const comparison = file.handle ? "longer" : await this.compare(candidate.path, file);
    const isSame = comparison === "equal" || comparison === "longer";
    return isSame ? matchOf(candidate, comparison) : undefined;
  }

  /** A copy, or the file after compression. */
  private async findCopy(file: FollowedFile): Promise<Match | undefined> {
    const isElsewhere = file.handle !== undefined && file.handle.stat().nlink > 0n;
    if (!file.hasFingerprint || isElsewhere) return undefined;
    const all = [...this.unclaimed];
    const later = all.filter(({ modified }) => modified >= file.modified);
    const earliest = Math.min(file.modified, this.scope.since) - TIME_SLACK_MS;
    const earlier = all.filter(({ modified }) => modified < file.modified && modified >= earliest);
    for (const candidate of [...later, ...earlier.reverse()]) {
      const comparison = await this.compareCopy(candidate, file);
      // Files that have nothing in common but a header line must not pass for each other.
      const isCopy =
        comparison === "equal" ||
        (comparison === "longer" && !file.isRetired) ||
        (comparison === "shorter" && file.head.size === HEAD_SIZE);
      if (isCopy) return matchOf(candidate, comparison);
    }
    return undefined;
  }

  /** A file that was renamed by hand may be called anything. */
  private async findUnderOddName(file: FollowedFile): Promise<Location | undefined> {
    if (file.handle || file.isRetired || !file.hasFingerprint) return undefined;
    for (const path of namesOf(this.scope.path).flatMap((name) => pathsIn(dirname(name)))) {
      const stats = statFile(path);
      if (!stats || !file.hasInode(stats)) continue;
      const comparison = await this.compare(path, file);
      if (comparison === "equal" || comparison === "longer") return { path, stats, comparison };
    }
    return undefined;
  }

  /** Spares unpacking a large file up to the offset, where nothing is to be read from it anyway. */
  private async compareCopy(candidate: Candidate, file: FollowedFile): Promise<Comparison> {
    const isOnlyToBeRecognized = file.handle !== undefined || file.isRetired;
    const hasSameTime = candidate.modified === file.modified;
    if (!isOnlyToBeRecognized || !hasSameTime || file.head.size < HEAD_SIZE) {
      return this.compare(candidate.path, file);
    }
    const firstBytes = await this.startOf(candidate.path);
    return firstBytes && file.startsLike(firstBytes) ? "equal" : "different";
  }

  private async compare(path: string, file: FollowedFile): Promise<Comparison> {
    const firstBytes = await this.startOf(path);
    if (!firstBytes || !file.startsLike(firstBytes)) return "different";
    return (await this.using(path, (opened) => file.compareWith(opened))) ?? "different";
  }

  private isFresh(candidate: Candidate, newestKnown: Candidate | undefined): boolean {
    const { name, modified, path } = candidate;
    const { since, isWanted } = this.scope;
    if (isWanted) return isWanted(path);
    // A name such as `app-2.log` may as well be the log of another process.
    if (name.isInfix && isCounted(name) && !newestKnown?.name.isInfix) return false;
    // Some tools keep only the whole seconds of a file's time.
    const limit = modified % 1000 === 0 ? since - (since % 1000) : since;
    if (modified !== limit || !newestKnown) return modified >= limit;
    return compareNames(newestKnown.name, name) < 0;
  }

  /** Such a copy is either the first half of a copytruncate, or a backup. */
  private async isCopyOfCurrent(path: string): Promise<boolean> {
    const original = this.scope.current?.handle;
    if (!(original instanceof PlainFile)) return false;
    const isCopy = (copy: OpenFile): boolean =>
      copy instanceof PlainFile && isCopyOf(copy, original);
    return (await this.using(path, isCopy)) ?? false;
  }

  private async startOf(path: string): Promise<Buffer | undefined> {
    if (!this.firstBytes.has(path)) {
      const copyOfStart = async (file: OpenFile): Promise<Buffer> =>
        Buffer.from(await file.read(0, HEAD_SIZE));
      this.firstBytes.set(path, await this.using(path, copyOfStart));
    }
    return this.firstBytes.get(path);
  }

  private async using<T>(
    path: string,
    action: (file: OpenFile) => T | Promise<T>,
  ): Promise<T | undefined> {
    let file: OpenFile | undefined;
    try {
      return await action((file = openFile(path)));
    } catch (error) {
      this.unreadable.set(path, error);
      return undefined;
    } finally {
      file?.close();
    }
  }
}

function matchOf(candidate: Candidate, comparison: Comparison): Match {
  return { path: candidate.path, stats: candidate.stats, comparison, candidate };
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
    const original = withoutCompressionExtension(path);
    return original === path || !found.has(original);
  });
}

/** The followed name and, if that is a link, the file that it leads to. */
function namesOf(path: string): string[] {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink && existsSync(path) ? [path, realpathSync(path)] : [path];
}

function pathsIn(folder: string): string[] {
  return entriesOf(folder).map((entry) => join(folder, entry));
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
