// Whether each thread can join its records with a table of its own.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { compressionOfBytes } from "../../io/codecs/compression.js";
import { localPath } from "../../io/input.js";
import type { OptionBag } from "../../options/options.js";
import { memoryLimitOf } from "../../sorting/row-store.js";
import type { Settings } from "../../stream/settings.js";
import type { Splitting } from "../../stream/splitting.js";

/** Every thread reads the whole left file, which past this size costs more than threads gain. */
const MAX_LEFT_SIZE = 32 << 20;

/** The tables of all threads may take this many times the size of the text. */
const TABLES_PER_TEXT = 64;

/** How many times its size a compressed or binary file is taken to hold. */
const TYPICAL_RATIO = 10;

const HEAD_SIZE = 256;

interface JoinOptions {
  readonly left: unknown;
  readonly leftFormat: OptionBag | undefined;
  readonly sorted: boolean;
  readonly unpairedLeft: boolean;
}

export function splittingOf(options: JoinOptions, settings: Settings): Splitting {
  const { left, leftFormat: { prepipe, prepipex, rejects } = {} } = options;
  if (options.sorted) return { whole: "walks along both inputs in order" };
  if (options.unpairedLeft) return { whole: "must know which left records stayed unpaired" };
  if (settings.sandbox && !settings.sandbox.worker) return { whole: "runs in a sandbox" };
  const hasSideEffects = (prepipe ?? prepipex ?? rejects) !== undefined;
  const size = typeof left === "string" && !hasSideEffects ? textSizeOf(left) : undefined;
  if (size === undefined) return { whole: "has a left input that can be read only once" };
  const isSmall = size <= Math.min(MAX_LEFT_SIZE, memoryLimitOf(settings) / TABLES_PER_TEXT);
  return isSmall ? "records" : { whole: "has a left file too large for each thread to hold" };
}

/**
 * Estimates the size of a regular file's text. For any other input it gives nothing, and an error
 * is reported when that is read.
 */
function textSizeOf(name: string): number | undefined {
  try {
    const path = localPath(name);
    const stats = statSync(path);
    if (!stats.isFile()) return undefined;
    const head = headOf(path);
    const isText = compressionOfBytes(head, true) === "none" && !head.includes(0);
    return isText ? stats.size : stats.size * TYPICAL_RATIO;
  } catch {
    return undefined;
  }
}

function headOf(path: string): Buffer {
  const head = Buffer.alloc(HEAD_SIZE);
  const descriptor = openSync(path, "r");
  try {
    return head.subarray(0, readSync(descriptor, head, 0, HEAD_SIZE, 0));
  } finally {
    closeSync(descriptor);
  }
}
