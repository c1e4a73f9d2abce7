import type * as V8 from "node:v8";
import { require } from "../packages.js";
import type { Settings } from "../stream/settings.js";

let defaultLimit: number | undefined;

/** The bytes past which a verb keeps what it holds on disk. */
export function memoryLimitOf({ memoryLimit }: Settings): number {
  if (memoryLimit !== undefined) return memoryLimit;
  defaultLimit ??= (require("node:v8") as typeof V8).getHeapStatistics().heap_size_limit / 2;
  return defaultLimit;
}
