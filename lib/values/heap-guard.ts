// V8 ends the whole process when its heap is full. This fails the job with an error shortly before.
import { MillraceError } from "../errors/millrace-error.js";
import { collectGarbage, heapLimit, heapLimitNear, MEGABYTE, usedHeap } from "./heap-size.js";

/** Past this share of the heap, garbage is collected to see how much is really in use. */
const SUSPECT_SHARE = 0.88;

/** From this share on, V8 itself gives up after a few collections that free little. */
const FULL_SHARE = 0.8;

/** The heap is first checked after this much work, so that a small job never pays for it. */
const FIRST_INTERVAL = 64;
const LONGEST_INTERVAL = 1 << 15;

/** Checks are spaced so that about this many fall in the time that the free heap would last. */
const CHECKS_PER_ROOM = 8;

/** From this many entries on, one step of a collection's growth can fill what is left of the heap. */
const LARGE = 1 << 16;
const MAP_ENTRY_SIZE = 28;
const ARRAY_ELEMENT_SIZE = 8;

const gauge = { workLeft: FIRST_INTERVAL, interval: 1, lastUsed: Infinity };

/**
 * Reports work that may have kept memory, and checks the heap now and then. A unit is one pass
 * through a loop, or a few records.
 */
export function guardHeap(work: number): void {
  if ((gauge.workLeft -= work) < 0) checkHeap();
}

/** V8 moves a map whose size has reached a power of two to a table of twice the size. */
export function addEntry<Key, Entry>(map: Map<Key, Entry>, key: Key, entry: Entry): void {
  const { size } = map;
  if (size >= LARGE && (size & (size - 1)) === 0) reserveHeap(2 * size * MAP_ENTRY_SIZE);
  map.set(key, entry);
}

/** V8 moves a full array to one that is half as long again. */
export function addElement<Element>(array: Element[], element: Element): void {
  if (array.push(element) % LARGE === 0) reserveHeap(1.5 * array.length * ARRAY_ELEMENT_SIZE);
}

/**
 * Fails unless the heap has room for one more object of this size, such as a growing table. It
 * gives the bytes in use.
 */
function reserveHeap(bytes: number): number {
  const withGarbage = usedHeap();
  const needed = withGarbage + bytes;
  if (needed <= heapLimitNear(needed) * SUSPECT_SHARE) return withGarbage;
  collectGarbage();
  const used = usedHeap();
  const limit = heapLimit();
  if (used <= limit * FULL_SHARE && used + bytes <= limit) return used;
  throw heapIsFull(Math.round(limit / MEGABYTE));
}

function checkHeap(): void {
  gauge.workLeft = gauge.interval;
  const used = reserveHeap(0);
  // If the heap has shrunk, a collection has hidden how fast it grows, so the interval stays as it
  // is.
  if (used >= gauge.lastUsed) {
    const room = heapLimitNear(used) - used;
    const affordable = (gauge.interval * room) / CHECKS_PER_ROOM / (used - gauge.lastUsed + 1);
    gauge.interval = Math.min(Math.ceil(affordable), 2 * gauge.interval, LONGEST_INTERVAL);
  }
  gauge.workLeft = gauge.interval;
  gauge.lastUsed = used;
}

function heapIsFull(megabytes: number): MillraceError {
  const reason = `the job needs more than the ${megabytes} MB of its heap`;
  const hint =
    "Variables and aligned tables stay in memory, while verbs such as sort, stats1 and join use " +
    "the disk past --memory-limit (memoryLimit). Keep less, or give Node more with " +
    `NODE_OPTIONS=--max-old-space-size=${2 * megabytes}.`;
  return new MillraceError("LIMIT_EXCEEDED", reason, { hint });
}
