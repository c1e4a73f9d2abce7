import type { Readable } from "node:stream";
import { badOption } from "../../errors/millrace-error.js";
import * as type from "../../options/option-types.js";
import { checkArgument, checkOptions, type Given } from "../../options/options.js";
import type { Counting, Reporting, Yielding } from "../../stream/streams.js";
import { compressionOfName } from "../codecs/compression.js";
import { type FollowedPath, followOptions } from "./follow-options.js";
import { FileFollower } from "./follower.js";
import { PathPatterns } from "./path-patterns.js";

/** The options of `follow`. */
export type FollowOptions = Given<typeof followOptions>;

/** A `Readable` of whole lines, as bytes, that goes on until it is stopped. Its counts are of lines. */
export type Follower = Yielding<Buffer> &
  Reporting &
  Counting &
  Readable & {
    /** The names that it follows now. */
    readonly files: readonly FollowedPath[];
    /** The bytes that are yet to be read in all its files, as of its last look at them. */
    readonly bytesBehind: number;
    /**
     * Ends the stream normally, after the whole lines written so far. With `drain: false` it ends at
     * once, and leaves the rest and the open windows to the next start from the checkpoint.
     */
    // eslint-disable-next-line @typescript-eslint/unified-signatures -- the other form lets `stop` be a listener for any event
    stop(options: { readonly drain?: boolean }): void;
    /** Gives out the whole lines written so far, then ends the stream normally. */
    stop(): void;
  };

/**
 * Gives the whole lines of growing files as bytes, through rotation, until its `stop()`. It takes
 * paths, which need not exist yet, and globs. Put a reader such as `readLog` or `readJsonl` after it.
 */
export function follow(path: string | URL, options?: FollowOptions): Follower;
/** Follows several paths and globs. A reader after it keeps their lines and headers apart. */
export function follow(
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- each form has its own description in an editor
  paths: string | URL | readonly (string | URL)[],
  options?: FollowOptions,
): Follower;
export function follow(given: unknown, options?: FollowOptions): Follower {
  const checked = checkOptions({ name: "follow", options: followOptions }, options);
  const names = [given].flat().map((path) => ({
    text: checkArgument("follow", "the path", type.path, path),
    isLiteral: path instanceof URL,
  }));
  if (names.length === 0) throw badOption("follow: there is no path to follow");
  const compressed = names.find(({ text }) => compressionOfName(text) !== "none");
  if (compressed) {
    throw badOption(`follow: ${compressed.text} is compressed, and so has no lines to follow`);
  }
  const { checkpoint, exclude } = checked;
  const ownFiles =
    checkpoint === undefined ? [] : ["", ".lock", ".tmp"].map((end) => checkpoint + end);
  return new FileFollower(new PathPatterns(names, exclude, ownFiles), checked);
}
