import { addAbortSignal, Readable } from "node:stream";
import { ioError } from "../../errors/io-error.js";
import { badOption, MillraceWarning } from "../../errors/millrace-error.js";
import { reportWarning } from "../../stream/host.js";
import { Neighbours } from "../../stream/neighbours.js";
import * as type from "../../options/option-types.js";
import {
  checkArgument,
  type Checked,
  checkOptions,
  type Given,
  type OptionTable,
} from "../../options/options.js";
import { downstreamFlushed } from "../../stream/pipes.js";
import { settingOptions } from "../../stream/settings.js";
import type { Reporting, Yielding } from "../../stream/streams.js";
import { inodeOf, loadCheckpoint, reopen, saveCheckpoint } from "./checkpoint.js";
import { compressionOfName } from "../codecs/compression.js";
import { FollowedFile } from "./followed-file.js";

export const followOptions = {
  from: {
    type: type.choice(["start", "end"]),
    flag: "--follow-from",
    default: "start",
    help: "Where to begin in a followed file that exists already, unless a checkpoint says.",
  },
  checkpoint: {
    type: type.path,
    flag: "--checkpoint",
    help: "A file in which a clean stop notes its place, so that a restart goes on at the next line.",
  },
  interval: {
    type: type.duration,
    flag: "--follow-interval",
    default: 100,
    help: "How often to look for new lines, in milliseconds or as text such as `1s`.",
  },
  signal: settingOptions.signal,
  onWarning: settingOptions.onWarning,
} satisfies OptionTable;

/** The options of `follow`. */
export type FollowOptions = Given<typeof followOptions>;

/** A `Readable` of whole lines, as bytes, that goes on until it is stopped. */
export type Follower = Yielding<Buffer> &
  Reporting &
  Readable & {
    /** Gives out the whole lines written so far, then ends the stream normally. */
    stop(): void;
  };

/**
 * Gives the whole lines of a growing file as bytes, through renaming and truncation, until its
 * `stop()`. The file need not exist yet. Put a reader such as `readLog` or `readJsonl` after it.
 */
export function follow(path: string | URL, options?: FollowOptions): Follower {
  const checked = checkOptions({ name: "follow", options: followOptions }, options);
  const file = checkArgument("follow", "the path", type.path, path);
  if (compressionOfName(file) !== "none") {
    throw badOption(`follow: ${file} is compressed, and so has no lines to follow`);
  }
  return new FileFollower(file, checked);
}

/** A renamed file is watched for this long after its last line, for writers slow to reopen. */
const GRACE_MS = 5000;

class FileFollower extends Readable {
  bytesRead = 0;
  /** The files that have had the name, oldest first. */
  #files: FollowedFile[] = [];
  /** Once it is stopping: the size up to which each file is still read. */
  #limits: Map<FollowedFile, number> | undefined;
  #isWanted = false;
  #wasCutShort = false;
  #isAllFlushed: Promise<boolean> | undefined;
  readonly #timer: NodeJS.Timeout;
  readonly #checkpoint: string | undefined;

  constructor(
    readonly path: string,
    { from, checkpoint, interval, signal, onWarning }: Checked<typeof followOptions>,
  ) {
    super();
    if (onWarning) this.on("warning", onWarning);
    this.#checkpoint = checkpoint;
    const neighbours = new Neighbours(this, () => {
      this.#wasCutShort = true;
      this.#limits = new Map();
    });
    neighbours.ownPaths = [path];
    // This goes on under backpressure too, or a file could come and go unseen.
    this.#timer = setInterval(() => {
      this.#guarded(() => {
        this.#poll();
      });
    }, interval).unref();
    this.#guarded(() => {
      this.#begin(from);
    });
    if (signal) addAbortSignal(signal, this);
  }

  stop(): void {
    if (this.#limits) return;
    this.#guarded(() => {
      this.#discover();
      this.#limits = new Map(this.#files.map((file) => [file, file.size]));
      this.#poll();
    });
  }

  override _read(): void {
    this.#isWanted = true;
    this.#timer.ref();
    setImmediate(() => {
      this.#guarded(() => {
        this.#poll();
      });
    });
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearInterval(this.#timer);
    const close = (failure?: Error | null): void => {
      for (const file of this.#files.splice(0)) file.close();
      done(failure ?? null);
    };
    const isCleanStop = !error && this.readableEnded && !this.#wasCutShort;
    if (isCleanStop) this.#saveCheckpoint().then(close, close);
    else close(error);
  }

  /** Lines that were given out but not processed are better read twice than never. */
  async #saveCheckpoint(): Promise<undefined> {
    if (this.#checkpoint === undefined || !(await this.#isAllFlushed)) return;
    saveCheckpoint(this.#checkpoint, this.#files);
  }

  #begin(from: "start" | "end"): void {
    const places = this.#checkpoint === undefined ? undefined : loadCheckpoint(this.#checkpoint);
    for (const place of places ?? []) {
      const file = reopen(place, this.path);
      if (file) this.#files.push(file);
    }
    if (places?.at(-1)?.inode !== this.#files.at(-1)?.inode) {
      const reason =
        "the file of the checkpoint is gone or rewritten, so lines may have been missed";
      process.nextTick(
        reportWarning,
        this,
        new MillraceWarning("IO_FAILED", reason, { file: this.path }),
      );
    }
    this.#discover();
    if (!places && from === "end") this.#files.at(0)?.seekLastLineEnd();
  }

  /** Opens the file that has the name now, if it is a new one. */
  #discover(): void {
    const isKnown = (inode: string): boolean => this.#files.some((file) => file.inode === inode);
    const inode = inodeOf(this.path);
    if (inode === undefined || isKnown(inode)) return;
    try {
      this.#files.push(new FollowedFile(this.path));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    }
  }

  #poll(): void {
    if (!this.#limits) this.#discover();
    if (!this.#isWanted) return;
    const lines = this.#nextLines();
    if (!lines && !this.#limits) return;
    this.#isWanted = false;
    this.bytesRead += lines?.length ?? 0;
    if (!lines) {
      this.#isAllFlushed = downstreamFlushed(this).then(
        () => true,
        () => false,
      );
    }
    this.push(lines ?? null);
  }

  #nextLines(): Buffer | undefined {
    // Sizes are taken first, so that a writer's last lines in one file come before its first in the next.
    const lastWritten = this.#files.findLastIndex((file) => file.size > 0);
    for (const [index, file] of [...this.#files].entries()) {
      const limit = this.#limits ? (this.#limits.get(file) ?? 0) : Infinity;
      for (let lines; (lines = file.readLines(limit));) {
        if (lines.length > 0) return lines;
      }
      if (index >= lastWritten) break;
      const rest = file.takeUnfinishedLine();
      if (rest.length > 0) return rest;
      if (Date.now() - file.grewAt > GRACE_MS) this.#retire(file);
    }
    return undefined;
  }

  #retire(file: FollowedFile): void {
    this.#files = this.#files.filter((other) => other !== file);
    file.close();
  }

  #guarded(action: () => void): void {
    try {
      if (!this.destroyed) action();
    } catch (cause) {
      this.destroy(ioError("follow", this.path, cause));
    }
  }
}
