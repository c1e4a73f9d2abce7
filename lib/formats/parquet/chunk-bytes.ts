import type { RandomAccess } from "../../io/random-access.js";
import type { ChunkPlace } from "./footer.js";

/** Early Java writers left the header of the dictionary page out of a column's length. */
const SLACK = 100;

/** Neighbouring columns are read together up to this size, since each read may be a request. */
const MAX_JOINED = 64 << 20;

/** A smaller row group is read whole, at once. */
const LEAST_LAZY = 1 << 20;

/**
 * For each of some columns, a function that gives its bytes. Those of a local file are read only if
 * the column is used. Others are read now, since rows may outlive a connection or a spool.
 */
export async function readChunks(
  file: RandomAccess,
  places: readonly ChunkPlace[],
): Promise<(() => Buffer)[]> {
  const ranges = places.map(({ start, length }, index) => {
    return { index, start, end: Math.min(start + length + SLACK, file.size) };
  });
  const readNow = file.readNow?.bind(file);
  if (readNow && places.reduce((sum, { length }) => sum + length, 0) >= LEAST_LAZY) {
    return ranges.map(
      ({ start, end }) =>
        () =>
          readNow(start, end - start),
    );
  }
  ranges.sort((a, b) => a.start - b.start);
  const chunks = new Array<() => Buffer>(places.length);
  for (let first = 0, next = 0; first < ranges.length; first = next) {
    const { start } = ranges[first];
    let { end } = ranges[next++];
    while (next < ranges.length && ranges[next].start <= end && end - start < MAX_JOINED) {
      end = Math.max(end, ranges[next++].end);
    }
    const bytes = await file.read(start, end - start);
    for (const range of ranges.slice(first, next)) {
      chunks[range.index] = () => bytes.subarray(range.start - start, range.end - start);
    }
  }
  return chunks;
}
