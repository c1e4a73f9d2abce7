import { type Duplex, type Readable, Transform } from "node:stream";
import type { Zlib } from "node:zlib";
import { Neighbours } from "../neighbours.js";
import { Stage } from "../stage.js";
import type { Barrier, Checkpointing, SavedStates } from "./barrier.js";
import { StreamWatch } from "./stream-watch.js";

/** All the streams that a source is piped to, directly or through others. */
export class Downstream {
  private readonly source: StreamWatch;

  constructor(source: Readable) {
    this.source = StreamWatch.of(source);
  }

  /** Starts to watch the streams, and gives their steps what the checkpoint kept for them. */
  restore(saved: SavedStates): void {
    for (const hooks of this.hooks()) hooks.restore?.(saved);
  }

  /** Resolves to true once all that was made from the source's output so far has been taken. */
  send(barrier: Barrier): Promise<boolean> {
    return leave(this.source, barrier, []);
  }

  /** See `Checkpointing.halt`. */
  halt(): void {
    for (const hooks of this.hooks()) hooks.halt?.();
  }

  /** See `Checkpointing.drop`. */
  drop(): void {
    for (const watch of this.watches()) {
      if (watch.stream instanceof Stage) Stage.barriersOf(watch.stream).drop();
      if (Neighbours.of(watch.stream)) watch.discardOutput();
    }
  }

  private hooks(): Checkpointing<unknown>[] {
    return this.watches().flatMap(({ stream }) =>
      stream instanceof Stage ? Stage.barriersOf(stream).hooks : [],
    );
  }

  private watches(): StreamWatch[] {
    const found = new Set([this.source]);
    for (const watch of found) {
      for (const destination of watch.destinations) found.add(StreamWatch.of(destination));
    }
    return [...found];
  }
}

/** Takes a barrier from the output of a stream to the ends of all its pipes. */
async function leave(
  source: StreamWatch,
  barrier: Barrier,
  visited: readonly object[],
): Promise<boolean> {
  if (!(await source.outputTaken(barrier.isLast)) || barrier.isAbandoned) return false;
  // A socket may be piped back to a stream before it.
  const path = [...visited, source.stream];
  const destinations = source.destinations.filter((destination) => !path.includes(destination));
  const outcomes = await Promise.all(
    destinations.map(async (destination) => {
      const watch = StreamWatch.of(destination);
      if (!(await pass(source, watch, barrier))) return false;
      return leadsOn(watch) ? leave(watch, barrier, path) : true;
    }),
  );
  return outcomes.every(Boolean);
}

/** Takes a barrier from the input of a stream to its output. */
async function pass(source: StreamWatch, watch: StreamWatch, barrier: Barrier): Promise<boolean> {
  const { stream } = watch;
  if (stream instanceof Stage) return Stage.barriersOf(stream).send(barrier);
  if (!stream.writableEnded) {
    if (!(await watch.inputTaken(source))) return false;
    await Neighbours.of(stream)?.inFlight?.();
  }
  if (stream.writable && isCompressor(stream)) {
    await new Promise<void>((resolve) => {
      stream.flush(resolve);
    });
  }
  return stream.writableEnded ? watch.finished() : true;
}

/**
 * Whether a barrier must go on through the stream's output. What comes out of a socket is not made
 * from what went in, so a socket counts only if it is piped on.
 */
function leadsOn({ stream, destinations }: StreamWatch): boolean {
  return (
    destinations.length > 0 || stream instanceof Transform || Neighbours.of(stream) !== undefined
  );
}

/** The streams of `node:zlib` keep data back until they are flushed. */
function isCompressor(stream: Duplex): stream is Duplex & Zlib {
  return "bytesWritten" in stream && "flush" in stream && typeof stream.flush === "function";
}
