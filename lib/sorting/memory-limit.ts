import type { Settings } from "../stream/settings.js";
import { heapLimit } from "../values/heap-size.js";

/** The bytes past which a verb keeps what it holds on disk. */
export function memoryLimitOf({ memoryLimit }: Settings): number {
  return memoryLimit ?? heapLimit() / 2;
}
