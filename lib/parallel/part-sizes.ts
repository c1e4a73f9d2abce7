// How large the parts of a job are.
import { memoryLimitOf } from "../sorting/memory-limit.js";
import type { Settings } from "../stream/settings.js";
import { MEGABYTE } from "../values/heap-size.js";
import type { Division } from "./division.js";

const LARGEST_PART = 32 * MEGABYTE;

/** Each part has a fixed cost, but its result waits in memory for its turn. */
const WANTED_RESULT = 8 * MEGABYTE;

/** A part's partial result should take no more than this share of the memory limit. */
const SHARE_OF_LIMIT = 1 / 32;

export interface PartSizes {
  readonly least: number;
  /** The current upper bound, which `learn` may change. */
  readonly most: number;
  /** No part is ever larger. */
  readonly limit: number;
  /** Hears how many bytes of result a byte of input gave. */
  learn?(resultPerByte: number): void;
}

/**
 * Float sums and the files of an output folder depend on the cuts, so those jobs are cut alike
 * wherever they run. Any other gets parts that give about `WANTED_RESULT`.
 */
export function partSizesOf(
  { plan, split }: Division,
  partSize: number | undefined,
  settings: Settings,
): PartSizes {
  if (partSize !== undefined) return between(partSize, partSize);
  if (plan.stagingFolder !== undefined) return between(8 * MEGABYTE, LARGEST_PART);
  if (plan.last === undefined || plan.last.kind === "write") return new GrowingSizes();
  const memoryLimit = split.at(-1)?.host.settings.memoryLimit ?? memoryLimitOf(settings);
  const affordable = Math.max(Math.floor((memoryLimit * SHARE_OF_LIMIT) / MEGABYTE), 1);
  const most = Math.min(affordable * MEGABYTE, LARGEST_PART);
  return between(Math.min(most, 4 * MEGABYTE), most);
}

function between(least: number, most: number): PartSizes {
  return { least, most, limit: most };
}

/** Parts grow where their results stay small. */
class GrowingSizes implements PartSizes {
  readonly least = MEGABYTE;
  readonly limit = LARGEST_PART;
  most = 2 * MEGABYTE;

  learn(resultPerByte: number): void {
    const wanted = Math.min(WANTED_RESULT / resultPerByte, this.limit);
    this.most = this.least * Math.max(Math.floor(wanted / this.least), 1);
  }
}
