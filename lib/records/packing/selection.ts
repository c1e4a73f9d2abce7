// Packed rows in another order, or some of them, without unpacking any.
import { allocate, copyBytes, SLACK, viewOf } from "./bytes.js";
import type { Layout, PackedRows } from "./format.js";

const FETCHED_AT_ONCE = 256;

/** A copy in memory of its own. `order` has the index of every row once. */
export function reorderedRows(packed: PackedRows, order: Uint32Array): PackedRows {
  const { count, layouts } = packed;
  const [codes, codeOffsets] = reorderedBytes(packed.codes, packed.codeOffsets, order);
  const [text, textOffsets] = reorderedBytes(packed.text, packed.textOffsets, order);
  const layoutIndexes = new Uint32Array(count);
  for (let at = 0; layouts.length > 1 && at < count; at++) {
    layoutIndexes[at] = packed.layoutIndexes[order[at]];
  }
  const objects =
    packed.objects.length > 0 ? Array.from(order, (index) => packed.objects[index]) : [];
  return { count, layouts, layoutIndexes, codes, codeOffsets, text, textOffsets, objects };
}

/** The rows from `start` to `end`, with only their own layouts. Their bytes are not copied. */
export function slicedRows(packed: PackedRows, start: number, end: number): PackedRows {
  const count = end - start;
  const layouts: Layout[] = [];
  const newIndexes = new Map<number, number>();
  const layoutIndexes = packed.layoutIndexes.subarray(start, end).map((index) => {
    const newIndex = newIndexes.get(index) ?? layouts.length;
    if (newIndex === layouts.length) {
      newIndexes.set(index, newIndex);
      layouts.push(packed.layouts[index]);
    }
    return newIndex;
  });
  return {
    count,
    layouts,
    layoutIndexes,
    codes: packed.codes.subarray(packed.codeOffsets[start], packed.codeOffsets[end]),
    codeOffsets: rebased(packed.codeOffsets, start, end),
    text: packed.text.subarray(packed.textOffsets[start], packed.textOffsets[end]),
    textOffsets: rebased(packed.textOffsets, start, end),
    objects: packed.objects.slice(start, end),
  };
}

/** The offsets of the rows from `start` to `end`, counted from that of the first. */
export function rebased(offsets: Uint32Array, start: number, end: number): Uint32Array {
  const own = offsets.slice(start, end + 1);
  for (let at = 0; at < own.length; at++) own[at] -= offsets[start];
  return own;
}

function reorderedBytes(
  bytes: Uint8Array,
  offsets: Uint32Array,
  order: Uint32Array,
): [Uint8Array, Uint32Array] {
  const newBytes = allocate(offsets[order.length] + SLACK);
  const newOffsets = new Uint32Array(order.length + 1);
  const from = viewOf(bytes);
  const to = viewOf(newBytes);
  const starts = new Uint32Array(FETCHED_AT_ONCE + 1);
  for (let first = 0, size = 0; first < order.length; first += FETCHED_AT_ONCE) {
    const count = Math.min(order.length - first, FETCHED_AT_ONCE);
    // This loop has no branches, so the processor fetches many rows into its cache at once.
    let touched = 0;
    for (let at = 0; at < count; at++) {
      const start = (starts[at] = offsets[order[first + at]]);
      const end = offsets[order[first + at] + 1];
      newOffsets[first + at + 1] = size += end - start;
      touched ^= bytes[start] ^ bytes[end];
    }
    // Storing the result keeps the compiler from dropping reads that seem to have no use.
    starts[FETCHED_AT_ONCE] = touched;
    for (let at = 0; at < count; at++) {
      const place = newOffsets[first + at];
      copyBytes(from, starts[at], newOffsets[first + at + 1] - place, to, place);
    }
  }
  return [newBytes, newOffsets];
}
