// What a reader learns about each chunk that `follow` gives it.
import type { Backlogs } from "../../records/origin.js";
import type { Position } from "../../stream/barriers/barrier.js";

export interface ChunkOrigin {
  /** The followed name. It is the same object for all the files that have had that name. */
  readonly log: { readonly path: string; readonly isGone: boolean };
  /** Stands for the file, whatever it is called by now. */
  readonly file: object;
  readonly start: Position;
  readonly end: Position;
  /** The position of a line that starts at this index. It must be asked while the chunk is at hand. */
  readonly positionAt: (index: number) => Position;
  /** The first bytes of a file that is taken up in the middle, for a reader that needs its header. */
  readonly opening: Buffer | undefined;
  /** Whether more of the file is known to be waiting. */
  readonly hasMore: boolean;
  readonly backlogs: Backlogs | undefined;
  /** A reader sets this once it refers to the chunk's memory no more. */
  isCopied?: boolean;
}

const origins = new WeakMap<Buffer, ChunkOrigin>();

export function withOrigin(chunk: Buffer, origin: ChunkOrigin): Buffer {
  origins.set(chunk, origin);
  return chunk;
}

export function originOf(chunk: Buffer): ChunkOrigin | undefined {
  return origins.get(chunk);
}
