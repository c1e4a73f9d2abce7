import type { Segment } from "../task.js";

/** Node keeps small Buffers in a shared pool, which must not be moved to another thread. */
const LEAST_MOVED = Buffer.poolSize + 1;

/** The large buffers of the typed arrays in some plain data. */
export function buffersIn(data: unknown): ArrayBuffer[] {
  const buffers = new Set(viewsIn(data).map(({ buffer }) => buffer));
  return [...buffers].filter(
    (buffer): buffer is ArrayBuffer =>
      buffer instanceof ArrayBuffer && buffer.byteLength >= LEAST_MOVED,
  );
}

function viewsIn(data: unknown): ArrayBufferView[] {
  const views: ArrayBufferView[] = [];
  const visit = (value: unknown): void => {
    if (typeof value !== "object" || value === null) return;
    if (ArrayBuffer.isView(value)) views.push(value);
    else if (Array.isArray(value) || value instanceof Map) value.forEach(visit);
    else Object.values(value).forEach(visit);
  };
  visit(data);
  return views;
}

/** What an output takes beside its bytes, such as the text of a bad record. */
const OUTPUT_OVERHEAD = 1 << 8;

/** About the memory that a segment takes. */
export function sizeOfSegment(segment: Segment): number {
  let size = OUTPUT_OVERHEAD * segment.outputs.length;
  for (const { byteLength } of viewsIn(segment)) size += byteLength;
  return size;
}

/**
 * Moves bytes to a new buffer without copying them. One that has waited for its turn is in V8's old
 * generation by now, where its memory would pile up until the whole heap is collected.
 */
export function inNewBuffer(bytes: Uint8Array): Uint8Array {
  const { buffer, byteLength } = bytes;
  const isOwn = byteLength >= LEAST_MOVED && byteLength === buffer.byteLength;
  return isOwn ? structuredClone(bytes, { transfer: [buffer as ArrayBuffer] }) : bytes;
}
