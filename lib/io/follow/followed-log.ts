import { type BigIntStats, statSync } from "node:fs";
import { resolve } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { type MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { SavedLog } from "./checkpoint-file.js";
import type { Descriptors } from "./descriptors.js";
import { type Demand, FollowedFile, HEAD_SIZE, type Lines } from "./followed-file.js";
import { type OpenFile, openIf, openPlain, PackedFile, PlainFile } from "./open-file.js";
import { type FoundFile, listPatiently, renamedFinder } from "./rotated-files.js";
import { type SearchResult, type Location, searchRotated } from "./rotation-search.js";

/** A renamed file is watched for this long after its last line, for writers slow to reopen. */
const GRACE_MS = 5000;

/**
 * It is watched for this long instead while no newer file has data, since the writer may not have
 * been told to reopen.
 */
const LONG_GRACE_MS = 3_600_000;

/**
 * How many finished files are remembered, besides those that are so recent that a search would take
 * them for unread.
 */
const REMEMBERED_FILES = 3;

/** How much of the start of a file a reader gets to see when the file is taken up in the middle. */
const OPENING_SIZE = 1 << 18;

export interface LogLines extends Lines {
  readonly file: FollowedFile;
  readonly opening: Buffer | undefined;
}

/** What a log needs from the set of all followed logs. */
export interface LogContext {
  readonly descriptors: Descriptors;
  warn(warning: MillraceWarning): void;
  /** The files of other logs that have this inode, each with its log. */
  ownersOf(stats: BigIntStats, asker: FollowedLog): [FollowedLog, FollowedFile][];
}

/** A followed name, and the files that have had it. */
export class FollowedLog {
  /** It is followed no longer. */
  isGone = false;
  /** Oldest first. */
  files: FollowedFile[];
  /** The file that has the name now. */
  current: FollowedFile | undefined;
  /** See `SavedLog`. */
  since: number;
  /** Whether files may have moved, or come and gone unseen. Nothing is read before that is settled. */
  needsSearch = false;
  /** Why the file that has the name could not be opened at the last look. */
  failure: MillraceError | undefined;
  private wasTruncated = false;
  /** A file that was empty when it was last seen, and has changed since. */
  private changedUnseen: FollowedFile | undefined;
  private lastRead: FollowedFile | undefined;

  constructor(
    readonly path: string,
    { since, files }: SavedLog,
    private readonly context: LogContext,
  ) {
    this.since = since;
    this.files = files.map((saved) => new FollowedFile(path, saved));
  }

  /** The files that are still watched. */
  get watched(): FollowedFile[] {
    return this.files.filter((file) => !file.isRetired);
  }

  get hasNews(): boolean {
    return this.needsSearch || this.files.some((file) => !file.isRetired && file.hasNews);
  }

  get isUnpacking(): boolean {
    return this.lastRead?.handle instanceof PackedFile;
  }

  /** Starts with the file that has the name now, and ignores those that had it before. */
  startAfresh(from: "start" | "end"): void {
    this.look();
    const { current } = this;
    this.needsSearch = false;
    if (!current) return;
    this.since = current.modified;
    const handle = from === "end" ? this.open(current) : undefined;
    if (handle instanceof PlainFile) current.skipToLastLineEnd(handle);
  }

  /** Arranges for the rotated files to be read too, from the oldest wanted one on. */
  reachBack(isWanted: (path: string) => boolean): void {
    const wanted = listPatiently(this.path).filter(({ path }) => isWanted(path));
    // Going a moment further back leaves no tie with the time of any of these files.
    this.since = wanted.reduce((time, { modified }) => Math.min(time, modified), this.since) - 1;
    this.needsSearch = true;
  }

  /** Notes the sizes of the files, and a new file under the name. */
  look(): void {
    // The newest file is measured first, so that a writer's last lines in one file are seen before
    // its first lines in the next.
    try {
      this.lookAtName();
      this.failure = undefined;
    } catch (cause) {
      this.failure = ioError("follow", this.path, cause);
    }
    if (this.files.length > 1 || !this.current) this.lookAtEarlierFiles();
  }

  /** The next lines, or nothing if there are none for now. */
  async read(demand: Demand): Promise<LogLines | undefined> {
    for (;;) {
      if (this.needsSearch && !(await this.search())) return undefined;
      const file = this.watched.find(({ hasNews }) => hasNews);
      if (!file) return undefined;
      const handle = this.open(file);
      if (!handle) continue;
      try {
        const lines = await this.readFrom(file, handle, demand);
        if (lines) return lines;
      } catch (cause) {
        if (!(handle instanceof PackedFile)) throw cause;
        this.warnOfUnreadable(file.path, cause);
        this.retire(file);
      }
    }
  }

  /** Hands a file over to the log whose name it has now. */
  giveUp(file: FollowedFile): void {
    this.files = this.files.filter((other) => other !== file);
  }

  private async readFrom(
    file: FollowedFile,
    handle: OpenFile,
    demand: Demand,
  ): Promise<LogLines | undefined> {
    const { offset } = file.position;
    const isPacked = handle instanceof PackedFile;
    const isResumed = file !== this.lastRead && offset > 0 && (isPacked || file.size > offset);
    const opening = isResumed ? await handle.read(0, Math.min(offset, OPENING_SIZE)) : undefined;
    const lines = await file.readLines(handle, demand);
    if (lines === "rewritten") {
      this.lose(file, true);
      return undefined;
    }
    if (isPacked && !file.hasNews) this.retire(file);
    if (!lines) return undefined;
    this.lastRead = file;
    if (file === this.current && !this.needsSearch) {
      this.since = Math.max(this.since, file.modified);
    }
    return { ...lines, file, opening };
  }

  private lookAtName(): void {
    const stats = statSync(this.path, { bigint: true, throwIfNoEntry: false });
    const { current } = this;
    if (stats && current?.hasInode(stats)) {
      const { modified } = current;
      if (current.update(stats) && !current.hasFingerprint) this.noteChange(current, modified);
      return;
    }
    this.current = undefined;
    if (stats) this.openCurrent();
  }

  private openCurrent(): void {
    const handle = openPlain(this.path);
    if (!handle) return;
    const stats = handle.stat();
    const file = this.identify(handle, stats);
    if (file && !file.handle && !this.context.descriptors.isFull) {
      this.context.descriptors.keep(file, handle);
    } else {
      handle.close();
    }
    if (!file) return;
    const { modified } = file;
    const isUnread = this.files.includes(file) && file.position.offset === 0;
    file.moveTo(this.path, stats);
    if (isUnread && file.modified > this.since) this.noteChange(file, modified);
    file.isRetired = file.isComplete = false;
    this.files = [...this.files.filter((other) => other !== file), file];
    this.current = file;
  }

  /** Gives nothing for a file that another log is still reading. */
  private identify(handle: PlainFile, stats: BigIntStats): FollowedFile | undefined {
    const known = this.files.findLast((file) => file.hasInode(stats));
    // The inode of an empty file that was deleted long ago proves nothing.
    if (known && (known.hasFingerprint || !known.isRetired) && known.isIn(handle)) return known;
    if (known && !known.isRetired) this.lose(known, true);

    for (const [owner, file] of this.context.ownersOf(stats, this)) {
      if (!file.isIn(handle)) continue;
      const isUnfinished = !file.isRetired && (file.hasNews || owner.needsSearch);
      if (file === owner.current || isUnfinished) return undefined;
      owner.giveUp(file);
      this.needsSearch = true;
      return file;
    }

    const file = FollowedFile.unread(this.path, stats, handle.read(0, HEAD_SIZE));
    this.needsSearch = true;
    return file;
  }

  /** An empty file may have been filled, copied and emptied again, and only a search can tell. */
  private noteChange(file: FollowedFile, modifiedBefore: number): void {
    this.needsSearch = true;
    // If the file is newer than the last search, what the next one finds may have come before it.
    if (!file.hasFingerprint && modifiedBefore <= this.since) this.changedUnseen = file;
  }

  private lookAtEarlierFiles(): void {
    const findRenamed = renamedFinder(this.path);
    let hasSuccessor = false;
    for (const file of this.watched.reverse()) {
      if (file !== this.current) {
        const stats = file.handle?.stat() ?? this.locate(file, findRenamed);
        if (stats) this.lookAtEarlierFile(file, stats, hasSuccessor);
        else this.needsSearch = true;
      }
      hasSuccessor ||= file.size > 0;
    }
  }

  /** Follows a rotated file that is not open through further renaming, which needs no search. */
  private locate(
    file: FollowedFile,
    findRenamed: ReturnType<typeof renamedFinder>,
  ): BigIntStats | undefined {
    if (file.path === this.path) return undefined;
    const stats = statSync(file.path, { bigint: true, throwIfNoEntry: false });
    if (stats && file.hasInode(stats)) return stats;
    const found = findRenamed(file.inode);
    // A rename changes nothing of a file's time, while a new file with the old inode has its own.
    if (!found || !file.hasInode(found.stats) || !file.hasTimeOf(found.stats)) return undefined;
    file.path = found.path;
    return found.stats;
  }

  private lookAtEarlierFile(file: FollowedFile, stats: BigIntStats, hasSuccessor: boolean): void {
    file.update(stats);
    const grace = hasSuccessor || stats.nlink === 0n ? GRACE_MS : LONG_GRACE_MS;
    const isQuiet = performance.now() - file.activeAt > grace;
    if (!file.isComplete && (hasSuccessor || isQuiet)) file.isComplete = file.hasNews = true;
    if (isQuiet && !file.hasNews && !this.needsSearch) this.retire(file);
  }

  /** Gives nothing if the file is no longer where it was. */
  private open(file: FollowedFile): OpenFile | undefined {
    if (!file.handle) this.locate(file, renamedFinder(this.path));
    const handle = file.handle ?? openIf(file.path, (stats) => file.hasInode(stats));
    if (handle) this.context.descriptors.keep(file, handle);
    else this.lose(file, false);
    return handle;
  }

  private lose(file: FollowedFile, wasTruncated: boolean): void {
    this.context.descriptors.close(file);
    this.needsSearch = true;
    this.wasTruncated ||= wasTruncated && file.path === this.path;
    if (file === this.current) this.current = undefined;
  }

  /**
   * Searches the rotated files. It returns false if it must be tried again, because files were
   * being renamed.
   */
  private async search(): Promise<boolean> {
    this.look();
    if (this.current) {
      const handle = this.open(this.current);
      if (handle instanceof PlainFile && !this.current.verify(handle)) {
        this.lose(this.current, true);
      }
    }
    if (!this.current) this.look();
    const { path, current, since, files } = this;
    const earlier = files.filter((file) => file !== current);
    for (const file of earlier) {
      if (file.handle instanceof PlainFile && !file.verify(file.handle)) this.lose(file, true);
    }
    // The file that cannot be opened may be one of those that are missing, so none is reported as
    // lost yet.
    if (this.failure && this.watched.some((file) => !file.handle)) throw this.failure;
    // Only a file that is open or has just been seen is sure not to have left its inode to another.
    const belongsElsewhere = (found: FoundFile): boolean =>
      this.context
        .ownersOf(found.stats, this)
        .some(
          ([owner, file]) =>
            file.handle !== undefined ||
            (file === owner.current && resolve(owner.path) === resolve(found.path)),
        );
    const scope = { path, current, earlier, since, belongsElsewhere };
    const result = await searchRotated(scope);
    if (!result || this.files !== files || this.current !== current) return false;
    this.warnOfLosses(result, earlier);
    this.apply(result, earlier);
    return true;
  }

  private warnOfLosses(
    { locations, unread, unreadable }: SearchResult,
    earlier: FollowedFile[],
  ): void {
    for (const [path, cause] of unreadable) this.warnOfUnreadable(path, cause);
    // If that file has kept the name, only a truncation can have left it empty, or others unread.
    const { current, changedUnseen } = this;
    const hasKeptName = current !== undefined && current === changedUnseen;
    const wasEmptied = hasKeptName && (unread.length > 0 || current.size === 0);
    // A file that was empty cannot be recognized, and so may be among the unread ones.
    const isLost = (file: FollowedFile): boolean =>
      !file.isRetired &&
      !file.handle &&
      !locations.has(file) &&
      (file.hasFingerprint || unread.length === 0);
    if (this.wasTruncated || wasEmptied) {
      const hint = "To lose nothing, rotate by renaming, as logrotate does without copytruncate.";
      this.warn("the file was truncated or rewritten", this.path, hint);
    } else if (earlier.some(isLost)) {
      this.warn("a file that had this name is gone", this.path);
    }
  }

  private apply({ locations, unread, inOrder }: SearchResult, earlier: FollowedFile[]): void {
    const { current } = this;
    this.files = current ? [...inOrder, current] : [...inOrder];
    for (const file of earlier) {
      const location = locations.get(file);
      if (!file.handle && location) this.relocate(file, location);
      else if (!file.handle) this.retire(file);
      else if (location && file.hasInode(location.found.stats)) file.path = location.found.path;
    }
    for (const { modified } of current ? [...unread, current] : unread) {
      this.since = Math.max(this.since, modified);
    }
    this.needsSearch = this.wasTruncated = false;
    this.changedUnseen = undefined;
    this.lookAtEarlierFiles();
  }

  private relocate(file: FollowedFile, { found, comparison }: Location): void {
    // Lines that were written between the copying and the truncation are not in the copy.
    if (comparison === "shorter") file.isRetired = true;
    if (comparison === "longer") file.isRetired = false;
    file.moveTo(found.path, found.stats);
    file.hasNews = true;
  }

  private retire(file: FollowedFile): void {
    this.context.descriptors.close(file);
    file.isRetired = true;
    const forgettable = this.files.filter(
      (other) => other.isRetired && other.modified < this.since,
    );
    const forgotten = forgettable.slice(0, -REMEMBERED_FILES);
    if (forgotten.length > 0) this.files = this.files.filter((other) => !forgotten.includes(other));
  }

  private warnOfUnreadable(path: string, cause: unknown): void {
    this.warn(ioError("read", path, cause).reason, path);
  }

  private warn(cause: string, file: string, hint?: string): void {
    const reason = `${cause}, so lines may have been missed`;
    this.context.warn(new MillraceWarning("IO_FAILED", reason, { file, hint }));
  }
}
