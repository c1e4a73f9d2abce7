// How large V8's heap may grow, and how much of it is in use. Loading node:v8 takes several
// milliseconds, so a small job does without it.
import type * as V8 from "node:v8";
import type * as Vm from "node:vm";
import type * as Threads from "node:worker_threads";
import { require } from "../packages.js";

export const MEGABYTE = 1 << 20;

/** V8's own figure includes the space for young objects, which is at most this share by default. */
const YOUNG_SHARE = 0.05;

/** V8 chooses no smaller heap by itself. */
const SMALLEST_DEFAULT = 128 * MEGABYTE;

let v8: typeof V8 | undefined;
let declared: number | undefined;
let limit: number | undefined;
let collector: NodeJS.GCFunction | undefined;

/** The bytes that lasting objects may take in this thread. It is infinite outside Node. */
export function heapLimit(): number {
  if (!("v8" in process.versions)) return Infinity;
  return (limit ??=
    declaredLimit() || loadV8().getHeapStatistics().heap_size_limit * (1 - YOUNG_SHARE));
}

/**
 * As `heapLimit`. While `bytes` is far below any possible limit, it gives a lower bound instead,
 * which needs no node:v8.
 */
export function heapLimitNear(bytes: number): number {
  const isFar = limit === undefined && bytes < SMALLEST_DEFAULT / 2;
  return isFar && "v8" in process.versions ? declaredLimit() || SMALLEST_DEFAULT : heapLimit();
}

/** The bytes of the heap that are in use, garbage included. */
export function usedHeap(): number {
  if (!("v8" in process.versions)) return 0;
  try {
    if (!v8) return process.memoryUsage().heapUsed;
  } catch {
    // That call opens a file, which fails when the process has too many open.
  }
  return loadV8().getHeapStatistics().used_heap_size;
}

export function collectGarbage(): void {
  findCollector()?.();
}

/**
 * Frees the buffers that have just been dropped. V8 would wait until they come to tens of megabytes,
 * and memory that is used again is much faster than fresh memory.
 */
export function collectYoungGarbage(): void {
  findCollector()?.(true);
}

/** What the user has set, or else 0. */
function declaredLimit(): number {
  if (declared !== undefined) return declared;
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ");
  const flag = [...flags.matchAll(/--max[-_]old[-_]space[-_]size[= ](\d+)/g)].at(-1);
  const { resourceLimits } = require("node:worker_threads") as typeof Threads;
  const megabytes = Number(flag?.[1] ?? resourceLimits.maxOldGenerationSizeMb ?? 0);
  return (declared = megabytes * MEGABYTE);
}

/** V8 gives its `gc` only to a context that is made while the flag is on. */
function findCollector(): NodeJS.GCFunction | undefined {
  collector ??= globalThis.gc;
  if (collector || !("v8" in process.versions)) return collector;
  loadV8().setFlagsFromString("--expose-gc");
  try {
    // Another thread may have turned the flag off meanwhile. The next call then tries again.
    const found: unknown = (require("node:vm") as typeof Vm).runInNewContext("globalThis.gc");
    return (collector = found as NodeJS.GCFunction | undefined);
  } finally {
    loadV8().setFlagsFromString("--no-expose-gc");
  }
}

function loadV8(): typeof V8 {
  return (v8 ??= require("node:v8") as typeof V8);
}
