// Finds out what has become of a log's files, and which files came and went unseen.
import type { BigIntStats } from "node:fs";
import { compressionOfName } from "../codecs/compression.js";
import { type Comparison, FollowedFile, HEAD_SIZE, isCopyOf } from "./followed-file.js";
import { type OpenFile, openIf, PlainFile } from "./open-file.js";
import {
  type Candidate,
  type FoundFile,
  listSettled,
  neighboursOf,
  renamedFinder,
} from "./rotated-files.js";
import { compareNames, hasUnreadableCompression, isCounted, oldestFirst } from "./rotated-names.js";

/** How much a copy's time may lag the original's, on file systems and in tools with coarse clocks. */
const TIME_SLACK_MS = 2000;

export interface Location<Found extends FoundFile = FoundFile> {
  readonly found: Found;
  /** How the file there compares with what has been read. */
  readonly comparison: Comparison;
}

export interface SearchScope {
  /** The followed name. */
  readonly path: string;
  /** The file that has that name now. */
  readonly current: FollowedFile | undefined;
  /** The other known files of the log, oldest first. */
  readonly earlier: readonly FollowedFile[];
  /** A file that was last changed before this time is too old to be read. */
  readonly since: number;
  /** Whether a file is followed under a name of its own. */
  readonly belongsElsewhere: (found: FoundFile) => boolean;
}

export interface SearchResult {
  readonly locations: ReadonlyMap<FollowedFile, Location>;
  /** Rotated files that nobody has read. */
  readonly unread: readonly FollowedFile[];
  /** Those and the known earlier files, oldest first. */
  readonly inOrder: readonly FollowedFile[];
  readonly unreadable: ReadonlyMap<string, unknown>;
}

/** Gives nothing if a rotation that is under way has spoilt the search. */
export async function searchRotated(scope: SearchScope): Promise<SearchResult | undefined> {
  const candidates = listSettled(scope.path);
  if (!candidates) return undefined;
  const search = new Search(scope, candidates);
  const result = await search.run();
  return search.hasMissedFile ? undefined : result;
}

/**
 * The last comparison with a compressed file. Unpacking it may take longer than until the next
 * rotation, so a repeated search reuses the result.
 */
const lastUnpacking = new WeakMap<FollowedFile, { key: string; comparison: Comparison }>();

class Search {
  /** Whether a listed file has vanished, perhaps into a compressed one that is not in the list. */
  hasMissedFile = false;
  private readonly unclaimed: Set<Candidate>;
  /** The files whose compression cannot be read. Only their names and times tell about them. */
  private readonly sealed: Candidate[];
  private readonly candidateOf = new Map<FollowedFile, Candidate>();
  private readonly firstBytes = new Map<string, Buffer | undefined>();
  private readonly unreadable = new Map<string, unknown>();

  constructor(
    private readonly scope: SearchScope,
    candidates: readonly Candidate[],
  ) {
    const isOurs = (found: Candidate): boolean =>
      !scope.current?.hasInode(found.stats) && !scope.belongsElsewhere(found);
    const ours = oldestFirst(candidates.filter(isOurs));
    const isSealed = ({ path }: Candidate): boolean => hasUnreadableCompression(path);
    this.sealed = ours.filter(isSealed);
    this.unclaimed = new Set(ours.filter((found) => !isSealed(found)));
  }

  async run(): Promise<SearchResult> {
    const { earlier, since } = this.scope;
    const locations = new Map<FollowedFile, Location>();
    /** The newest file that is known to be older than any that may have been missed. */
    let anchor: Candidate | undefined;
    for (const file of earlier) {
      const match = (await this.findByInode(file)) ?? (await this.findCopy(file));
      const location = match ?? (await this.findUnderOddName(file));
      if (location) locations.set(file, location);
      if (!match) continue;
      // A file that was empty may be compressed before it is read, and must be known again then.
      const firstBytes = file.hasFingerprint ? undefined : await this.startOf(match.found);
      if (firstBytes) file.noteStart(firstBytes);
      this.unclaimed.delete(match.found);
      this.candidateOf.set(file, match.found);
      if (file.position.offset > 0 || file.modified <= since) anchor = match.found;
    }

    const unread: FollowedFile[] = [];
    for (const candidate of this.unclaimed) {
      const firstBytes = this.isFresh(candidate, anchor)
        ? await this.startOf(candidate)
        : undefined;
      if (!firstBytes?.length || (await this.isCopyOfCurrent(candidate))) continue;
      const file = FollowedFile.unread(candidate.path, candidate.stats, firstBytes);
      this.candidateOf.set(file, candidate);
      unread.push(file);
    }
    for (const found of this.sealed) {
      // Compression keeps the time of a file, so one that has been read is known by that.
      const isKnown = earlier.some((file) => file.hasTimeOf(found.stats));
      if (isKnown || !this.isFresh(found, anchor)) continue;
      this.unreadable.set(found.path, new Error("its compression is none of gzip, bzip2 and zstd"));
    }
    return { locations, unread, inOrder: this.merge(unread, anchor), unreadable: this.unreadable };
  }

  /** Puts the unread files in their places among the known files that have come since the anchor. */
  private merge(unread: readonly FollowedFile[], anchor: Candidate | undefined): FollowedFile[] {
    const { earlier } = this.scope;
    const start = earlier.findLastIndex(
      (file) => file.position.offset > 0 || (anchor && this.candidateOf.get(file) === anchor),
    );
    const newer = earlier.slice(start + 1);
    const named = [...newer, ...unread].flatMap((file) => {
      const candidate = this.candidateOf.get(file);
      return candidate ? { ...candidate, file } : [];
    });
    const merged = oldestFirst(named, anchor?.name).map(({ file }) => file);
    for (const file of newer.filter((other) => !this.candidateOf.has(other))) {
      const later = merged.findIndex((other) => other.modified > file.modified);
      merged.splice(later < 0 ? merged.length : later, 0, file);
    }
    return [...earlier.slice(0, start + 1), ...merged];
  }

  private async findByInode(file: FollowedFile): Promise<Location<Candidate> | undefined> {
    const found = [...this.unclaimed].find(({ stats }) => file.hasInode(stats));
    // A file that was not compressed can have left its inode to one that is.
    if (!found || compressionOfName(found.path) !== compressionOfName(file.path)) return undefined;
    const comparison = file.handle ? "longer" : await this.compare(found, file);
    return comparison === "equal" || comparison === "longer" ? { found, comparison } : undefined;
  }

  /** A copy, or the file after compression. */
  private async findCopy(file: FollowedFile): Promise<Location<Candidate> | undefined> {
    const isElsewhere = file.handle !== undefined && file.handle.stat().nlink > 0n;
    if (!file.hasFingerprint || isElsewhere) return undefined;
    const all = [...this.unclaimed];
    const later = all.filter(({ modified }) => modified >= file.modified);
    const earliest = Math.min(file.modified, this.scope.since) - TIME_SLACK_MS;
    const earlier = all.filter(({ modified }) => modified < file.modified && modified >= earliest);
    for (const found of [...later, ...earlier.reverse()]) {
      const comparison = await this.compare(found, file);
      // Files that have nothing in common but a header line must not pass for each other.
      const isCopy =
        comparison === "equal" ||
        (comparison === "longer" && !file.isRetired) ||
        (comparison === "shorter" && file.head.size === HEAD_SIZE);
      if (isCopy) return { found, comparison };
    }
    return undefined;
  }

  /** A file that was renamed by hand may be called anything. */
  private async findUnderOddName(file: FollowedFile): Promise<Location | undefined> {
    if (file.handle || file.isRetired || !file.hasFingerprint) return undefined;
    for (const found of neighboursOf(this.scope.path)) {
      if (!file.hasInode(found.stats)) continue;
      const comparison = await this.compare(found, file);
      if (comparison === "equal" || comparison === "longer") return { found, comparison };
    }
    return undefined;
  }

  private async compare(found: FoundFile, file: FollowedFile): Promise<Comparison> {
    const firstBytes = await this.startOf(found);
    if (!firstBytes || !file.startsLike(firstBytes)) return "different";
    const { offset } = file.position;
    if (offset < firstBytes.length || firstBytes.length < HEAD_SIZE) {
      const read = (at: number, length: number): Buffer => firstBytes.subarray(at, at + length);
      return file.compareWith({ read });
    }
    const isPacked = compressionOfName(found.path) !== "none";
    // Nothing is to be read from it, so its start and its time are enough to know it by.
    const isOnlyToBeRecognized = file.handle !== undefined || file.isRetired;
    if (isPacked && isOnlyToBeRecognized && file.hasTimeOf(found.stats)) return "equal";

    const key = `${found.stats.ino} ${found.stats.mtimeNs} ${offset}`;
    const known = isPacked ? lastUnpacking.get(file) : undefined;
    if (known?.key === key) return known.comparison;
    const comparison = await this.using(found, (opened) => file.compareWith(opened));
    if (comparison && isPacked) lastUnpacking.set(file, { key, comparison });
    return comparison ?? "different";
  }

  private isFresh({ name, modified }: Candidate, anchor: Candidate | undefined): boolean {
    const { since } = this.scope;
    // A name such as `app-2.log` may as well be the log of another process.
    if (name.isInfix && isCounted(name) && !anchor?.name.isInfix) return false;
    // Some tools keep only the whole seconds of a file's time.
    const limit = modified % 1000 === 0 ? since - (since % 1000) : since;
    if (modified !== limit || !anchor) return modified >= limit;
    return compareNames(anchor.name, name) < 0;
  }

  /**
   * Whether a file is a copy of the current one. It is then a backup, or a copytruncate is under
   * way, so its lines are not new.
   */
  private async isCopyOfCurrent(found: FoundFile): Promise<boolean> {
    const original = this.scope.current?.handle;
    if (!(original instanceof PlainFile)) return false;
    const isCopy = (copy: OpenFile): boolean =>
      copy instanceof PlainFile && isCopyOf(copy, original);
    return (await this.using(found, isCopy)) ?? false;
  }

  private async startOf(found: FoundFile): Promise<Buffer | undefined> {
    if (!this.firstBytes.has(found.path)) {
      const start = await this.using(found, (file) => file.readStart(HEAD_SIZE));
      this.firstBytes.set(found.path, start && Buffer.from(start));
    }
    return this.firstBytes.get(found.path);
  }

  private async using<T>(
    found: FoundFile,
    action: (file: OpenFile) => T | Promise<T>,
  ): Promise<T | undefined> {
    let file: OpenFile | undefined;
    try {
      file = this.open(found);
      this.hasMissedFile ||= !file;
      return file && (await action(file));
    } catch (error) {
      this.unreadable.set(found.path, error);
      return undefined;
    } finally {
      file?.close();
    }
  }

  /** Files may have been renamed since they were listed. */
  private open({ path, stats }: FoundFile): OpenFile | undefined {
    const isSame = (other: BigIntStats): boolean => other.ino === stats.ino;
    const opened = openIf(path, isSame);
    if (opened) return opened;
    const renamed = renamedFinder(this.scope.path)(String(stats.ino));
    const hasSameKind = renamed && compressionOfName(renamed.path) === compressionOfName(path);
    return hasSameKind ? openIf(renamed.path, isSame) : undefined;
  }
}
