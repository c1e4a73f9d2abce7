import { memoryLimitOf } from "../sorting/memory-limit.js";
import type { Settings } from "../stream/settings.js";

/** Groups may fill this share of `memoryLimit`. The rest is for growing arrays, and for spilling. */
const GROUPS_SHARE = 1 / 2;

/** Under a lower limit, spilling would move only a few groups at a time. */
const LEAST_LIMIT = 1 << 14;

/**
 * Up to this size the default limit is not looked up, since that loads a module of Node and would
 * slow down small jobs.
 */
const ALWAYS_FITS = 1 << 20;

/** The bytes that the groups of a verb may take. */
export function groupsLimitOf(settings: Settings): number {
  return Math.max(memoryLimitOf(settings) * GROUPS_SHARE, LEAST_LIMIT);
}

export function fitsInMemory(size: number, settings: Settings): boolean {
  if (settings.memoryLimit === undefined && size <= ALWAYS_FITS) return true;
  return size <= groupsLimitOf(settings);
}
