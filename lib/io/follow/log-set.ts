import { type BigIntStats, statSync } from "node:fs";
import { resolve } from "node:path";
import { ioError } from "../../errors/io-error.js";
import { type MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { Backlogs } from "../../records/origin.js";
import type { Checkpoint, SavedLog } from "./checkpoint-file.js";
import { withOrigin } from "./chunk-origin.js";
import { Descriptors } from "./descriptors.js";
import { type Demand, type FollowedFile, isCopyOf } from "./followed-file.js";
import { FollowedLog, type LogContext } from "./followed-log.js";
import { PlainFile } from "./open-file.js";
import type { PathPatterns } from "./path-patterns.js";
import { logsOf, unpackedName } from "./rotated-names.js";

/** A log that has had lines this recently is looked at in every interval. */
const ACTIVE_MS = 10_000;

/** With more active logs than this, as after a start on many files, each stays active for less time. */
const FEW_ACTIVE_LOGS = 50;

/**
 * However short the interval is, looks are at least this far apart for each active log, which
 * leaves time for reading.
 */
const LOOK_MS_PER_LOG = 0.1;

/** The other logs, and the globs, are looked at in sweeps. These bound what the sweeps cost. */
const SWEEP_MS_PER_LOG = 2;
const PAUSE_PER_GLOB_TIME = 100;
const LONGEST_PAUSE_MS = 10_000;

/**
 * A file that cannot be read is warned of only after this long. It may be unreadable for a moment,
 * as between its creation and its `chown`.
 */
const PATIENCE_MS = 1000;

/** The clock that stamps files lags the one that `Date.now` reads. */
const CLOCK_LAG_MS = 50;

/** A look counts as outdated once the next is overdue by this much. */
const OVERDUE_MS = 50;

/** All the logs of one follower. It finds them, and reads them in turns. */
export class LogSet implements LogContext {
  readonly descriptors = new Descriptors();
  /** See `Checkpoint`. */
  since = Date.now() - CLOCK_LAG_MS;
  linesRead = 0;
  /** By their absolute paths. */
  private readonly byPath = new Map<string, FollowedLog>();
  private readonly literal = new Set<FollowedLog>();
  /**
   * The logs that have unread lines, in the order of their turns. Each has an object that
   * identifies its backlog; see `Backlogs`.
   */
  private readonly waiting = new Map<FollowedLog, object>();
  /** When each active log last had news. */
  private readonly lastActive = new Map<FollowedLog, number>();
  /** When each failing log is to be warned of. */
  private readonly warnAt = new Map<FollowedLog, number>();
  private nextLook = 0;
  private nextSweep = 0;
  private lastGlobTime = 0;
  private outdatedAt = 0;
  private hasLookedLast = false;

  constructor(
    private readonly patterns: PathPatterns,
    private readonly interval: number,
    readonly warn: (warning: MillraceError) => void,
  ) {}

  get logs(): FollowedLog[] {
    return [...this.byPath.values()];
  }

  get hasNews(): boolean {
    return this.waiting.size > 0;
  }

  /** Begins without a checkpoint. Rotated files count only if a glob matches them. */
  startAfresh(from: "start" | "end"): void {
    for (const path of this.patterns.paths) this.literal.add(this.add(path));
    const matches = this.patterns.expand();
    // Shorter names go first, so that a log is known before the files that were rotated from it.
    for (const path of matches.toSorted((a, b) => a.length - b.length)) {
      if (isPlainName(path) && !this.isRotatedName(path)) this.add(path);
    }
    for (const log of this.logs) log.startAfresh(from);
    if (from === "start") this.includeRotatedMatches();
    this.begin();
  }

  resume({ since, logs }: Checkpoint): void {
    this.since = since;
    const { paths } = this.patterns;
    const names = [...paths, ...this.patterns.expand()];
    const known = new Map(names.map((path) => [resolve(path), path]));
    const isMatch = this.patterns.globMatcher();
    const nameOf = ({ path, files }: SavedLog): string | undefined => {
      if (path !== undefined && known.has(resolve(path))) return known.get(resolve(path));
      if (path !== undefined && isMatch(path)) return path;
      // The folder may have moved, or the checkpoint is of version 1.
      const moved = names.find((name) => String(statOf(name)?.ino) === files.at(-1)?.inode);
      return moved ?? (logs.length === 1 && paths.length === 1 ? paths[0] : undefined);
    };
    for (const saved of logs) {
      const name = nameOf(saved);
      if (name !== undefined) this.add(name, saved);
    }
    for (const path of paths) this.literal.add(this.add(path));
    this.sweep();
    this.begin();
  }

  /** Looks everywhere one last time. What is written after that is not read. */
  lookLast(): void {
    this.hasLookedLast = true;
    this.sweep();
  }

  /** Looks for new lines and files: everywhere if a sweep is due, and otherwise in the active logs. */
  look(): void {
    const now = performance.now();
    if (this.hasLookedLast || now < this.nextLook) return;
    this.outdatedAt = now + this.interval + OVERDUE_MS;
    if (now >= this.nextSweep) {
      this.sweep();
      return;
    }
    const activeMs = ACTIVE_MS * Math.min(FEW_ACTIVE_LOGS / this.lastActive.size, 1);
    for (const [log, time] of this.lastActive) {
      if (now > time + activeMs) this.lastActive.delete(log);
      else this.lookAt(log);
    }
    this.nextLook = now + this.lastActive.size * LOOK_MS_PER_LOG;
  }

  /**
   * The next chunk of the log whose turn it is. If that log has none, it gives nothing, though
   * others may have some.
   */
  async read(demand: Demand): Promise<Buffer | undefined> {
    const [[log, own]] = this.waiting;
    try {
      const lines = await log.read(demand);
      const backlogs = lines && this.byPath.size > 1 ? this.backlogs(own) : undefined;
      // A compressed file cannot be closed halfway, so its log goes on while descriptors are short.
      const keepsTurn = log.isUnpacking && this.descriptors.isFull;
      if (!keepsTurn) this.waiting.delete(log);
      if (log.hasNews) this.waiting.set(log, own);
      if (!lines) return undefined;
      const { bytes, ...origin } = lines;
      this.linesRead += origin.end.line - origin.start.line;
      this.warnAt.delete(log);
      return withOrigin(bytes, { ...origin, log, backlogs, hasMore: origin.file.hasNews });
    } catch (cause) {
      this.waiting.delete(log);
      this.noteFailure(log, ioError("follow", log.path, cause));
      return undefined;
    }
  }

  /** Warns of the files that could not be read, without waiting any longer. */
  reportFailures(): void {
    for (const [log, time] of this.warnAt) {
      if (log.failure && time < Infinity) this.warnOfFailure(log, log.failure);
    }
  }

  ownersOf(stats: BigIntStats, asker: FollowedLog): [FollowedLog, FollowedFile][] {
    const inode = String(stats.ino);
    const owners: [FollowedLog, FollowedFile][] = [];
    for (const log of this.byPath.values()) {
      for (const file of log.files) {
        if (file.inode === inode && log !== asker && file.hasInode(stats)) owners.push([log, file]);
      }
    }
    return owners;
  }

  /** The globs are expanded again, since a log may have been rotated before it was opened. */
  private includeRotatedMatches(): void {
    const others = this.patterns.expand().filter((path) => !this.byPath.has(resolve(path)));
    const logs = new Set(others.flatMap((path) => this.logsRotatedTo(path)));
    if (logs.size === 0) return;
    const isMatch = this.patterns.globMatcher();
    for (const log of logs) log.reachBack(isMatch);
  }

  private backlogs(own: object): Backlogs {
    // If the process was held up, the other logs may have lines as old as those just read.
    if (performance.now() > this.outdatedAt) this.look();
    return { own, all: [...this.waiting.values()] };
  }

  /** A path that was named outright must be readable at the start, if it exists. */
  private begin(): void {
    for (const { failure } of this.literal) if (failure) throw failure;
    for (const log of this.logs) this.lookAt(log);
  }

  private add(path: string, saved: SavedLog = { since: this.since, files: [] }): FollowedLog {
    const log = this.byPath.get(resolve(path)) ?? new FollowedLog(path, saved, this);
    this.byPath.set(resolve(path), log);
    return log;
  }

  private lookAt(log: FollowedLog): void {
    log.look();
    if (log.failure) this.noteFailure(log, log.failure);
    else if (!log.hasNews) this.warnAt.delete(log);
    if (!log.hasNews) return;
    if (!this.waiting.has(log)) this.waiting.set(log, {});
    this.lastActive.set(log, performance.now());
  }

  private sweep(): void {
    const startedAt = Date.now();
    const before = performance.now();
    const matches = this.patterns.expand();
    const globTime = performance.now() - before;
    // Known logs come first, so that each can tell the files that it was rotated to.
    for (const log of this.byPath.values()) this.lookAt(log);
    const others = matches.filter((path) => !this.byPath.has(resolve(path)));
    for (const path of others.sort((a, b) => a.length - b.length)) {
      if (this.isNewLog(path)) this.lookAt(this.add(path));
    }
    this.forgetEmptyLogs(others);
    this.since = startedAt - CLOCK_LAG_MS;

    // One slow glob may be the fault of a busy machine, so it takes two in a row to slow the sweeps.
    const forGlobs = Math.min(globTime, this.lastGlobTime) * PAUSE_PER_GLOB_TIME;
    const pause = Math.max(forGlobs, (this.byPath.size - 1) * SWEEP_MS_PER_LOG);
    this.lastGlobTime = globTime;
    this.nextSweep = before + Math.min(pause, LONGEST_PAUSE_MS);
  }

  private isNewLog(path: string): boolean {
    if (!isPlainName(path) || this.isRotatedName(path)) return false;
    // A name such as `app-2026-03-02.log` gets a log of its own, but only once the search of
    // `app.log` has not claimed it.
    return !this.logsRotatedTo(path).some((log) => log.needsSearch || isBeingCopied(log, path));
  }

  /** Whether it is a name such as `app.log.1`, beside a followed `app.log`. */
  private isRotatedName(path: string): boolean {
    return logsOf(path).some(({ log, isInfix }) => !isInfix && this.byPath.has(resolve(log)));
  }

  private logsRotatedTo(path: string): FollowedLog[] {
    return logsOf(path).flatMap(({ log }) => this.byPath.get(resolve(log)) ?? []);
  }

  /** A log stays for as long as a glob matches its rotated files, which would else count as new. */
  private forgetEmptyLogs(otherMatches: readonly string[]): void {
    const empty = this.logs.filter(
      (log) => !log.current && !log.failure && !log.hasNews && log.watched.length === 0,
    );
    if (empty.length === 0) return;
    const needed = new Set(otherMatches.flatMap((path) => this.logsRotatedTo(path)));
    for (const log of empty) {
      const isStillThere = statOf(log.path) !== undefined;
      if (this.literal.has(log) || needed.has(log) || isStillThere) continue;
      log.isGone = true;
      this.byPath.delete(resolve(log.path));
      for (const map of [this.waiting, this.lastActive, this.warnAt]) map.delete(log);
    }
  }

  private noteFailure(log: FollowedLog, failure: MillraceError): void {
    log.failure = failure;
    const now = performance.now();
    const time = this.warnAt.get(log) ?? now + PATIENCE_MS;
    this.warnAt.set(log, time);
    if (now >= time) this.warnOfFailure(log, failure);
  }

  private warnOfFailure(log: FollowedLog, { reason, cause }: MillraceError): void {
    this.warnAt.set(log, Infinity);
    const details = { file: log.path, hint: "It will be tried again.", cause };
    this.warn(new MillraceWarning("IO_FAILED", reason, details));
  }
}

function isPlainName(path: string): boolean {
  return unpackedName(path) === path;
}

function statOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true });
  } catch {
    return undefined;
  }
}

function isBeingCopied({ current }: FollowedLog, path: string): boolean {
  if (!(current?.handle instanceof PlainFile)) return false;
  let copy: PlainFile | undefined;
  try {
    copy = new PlainFile(path);
    return isCopyOf(copy, current.handle);
  } catch {
    // Its own log will tell what is wrong with it.
    return false;
  } finally {
    copy?.close();
  }
}
