// What `flow` does at run time. `stream.pipeline` would not do: it takes the closing of a source
// that is no longer needed for an error, and drops the records that are under way when one fails.
import {
  type Duplex,
  finished,
  type Readable,
  Transform,
  type TransformCallback,
} from "node:stream";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { forwardReports } from "../forward-reports.js";
import { Neighbours } from "../neighbours.js";
import { Stage } from "../stage.js";
import type { Counting, Counts } from "../streams.js";
import { closed, closeStream, isInObjectMode, isSink, isStandardOutput } from "./any-stream.js";

/**
 * After a failure, the later stages still pass on the records that came before it. They are given
 * up on when no record has come out for this long.
 */
const GRACE_MS = 1000;

export function joinStreams(source: Readable, stages: readonly Duplex[]): Readable {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- nothing is written to the first stream
  return new Flow([source as Duplex, ...stages]);
}

/** The stream that stands for a whole pipeline. The last stage is piped to it. */
class Flow extends Transform {
  readonly #streams: readonly Duplex[];
  readonly #neighbours: Neighbours;
  /** The streams that were closed on purpose. Their errors are ignored. */
  readonly #closed = new Set<Duplex>();
  #chunks = 0;
  #hasFailed = false;
  #onEmptied: (() => void) | undefined;

  constructor(streams: readonly Duplex[]) {
    const last = streams[streams.length - 1];
    super({ objectMode: isInObjectMode(last), decodeStrings: false });
    this.#streams = streams;
    this.#neighbours = new Neighbours(this, () => this.#neighbours.passOnStop());
    // Only our own streams have these events.
    forwardReports(
      streams.filter((stream) => Neighbours.of(stream)),
      this,
    );
    const endsInSink = streams.length > 1 && isSink(last) && !last.errored;
    for (const [index, stream] of streams.entries()) {
      const next = streams.at(index + 1) ?? (endsInSink ? undefined : this);
      this.#watch(stream, index, next);
    }
    // Nothing comes out after a sink, so nobody need read for the flow to end.
    if (endsInSink) this.resume();
  }

  /** The records into the first of our stages and out of the last, and all that were skipped. */
  get counts(): Counts {
    const all = this.#streams.flatMap((stream) => (stream as Partial<Counting>).counts ?? []);
    return {
      recordsIn: all.at(0)?.recordsIn ?? 0,
      recordsOut: all.at(-1)?.recordsOut ?? 0,
      badRecords: all.reduce((sum, { badRecords }) => sum + badRecords, 0),
    };
  }

  override _transform(chunk: unknown, _: BufferEncoding, done: TransformCallback): void {
    this.#chunks++;
    done(null, chunk);
  }

  /** The output ends only when the files and processes of all stages have been closed. */
  override _flush(done: TransformCallback): void {
    void this.#sideEffectsDone().then(async () => {
      if (this.#hasFailed) return;
      await this.#close(this.#streams);
      done();
    });
  }

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    this.#onEmptied?.();
    void this.#close(this.#streams).then(() => {
      done(error);
    });
  }

  override read(size?: number): ReturnType<Transform["read"]> {
    const chunk: unknown = super.read(size);
    if (this.readableLength === 0) this.#onEmptied?.();
    return chunk;
  }

  override [Symbol.asyncIterator](): ReturnType<Transform["iterator"]> {
    return this.#neighbours.iterate();
  }

  /** Without `next`, the stream is a sink. */
  #watch(stream: Duplex, index: number, next: Duplex | undefined): void {
    const fail = (error: Error): void => {
      if (!this.#closed.has(stream)) void this.#fail(error, index);
    };
    stream.on("error", fail);
    if (!next) {
      // Standard output and error are never ended, so the stream before them tells when all is done.
      const isStandard = isStandardOutput(stream);
      const ending = isStandard ? this.#streams[index - 1] : stream;
      if (isStandard) this.once("close", () => stream.off("error", fail));
      finished(ending, { readable: isStandard, writable: !isStandard }, (error) => {
        if (error) fail(error);
        else this.end();
      });
      return;
    }
    finished(stream, { writable: false }, (error) => {
      if (error) fail(error);
    });
    Neighbours.closeWhenUnwanted(stream, () => this.#cutAfter(index, next));
    stream.pipe(next);
  }

  /** Closes a foreign stream whose output is not needed, and all before it. Says whether it did. */
  #cutAfter(index: number, next: Duplex): boolean {
    const before = this.#streams.slice(0, index + 1);
    if (before.some((stream) => Stage.hasSideEffects(stream))) return false;
    this.#streams[index].unpipe(next);
    void this.#close(before);
    // The next stage is in the middle of a write, and ends when it is through with that.
    process.nextTick(() => next.end());
    return true;
  }

  /** A stage such as `tee` must see all of its input, even after the output is complete. */
  async #sideEffectsDone(): Promise<void> {
    const busy = this.#streams.filter((stream) => Stage.hasSideEffects(stream) && !stream.closed);
    await Promise.all(
      busy.map(
        (stream) => new Promise((resolve) => finished(stream, { readable: false }, resolve)),
      ),
    );
  }

  async #fail(error: Error, index: number): Promise<void> {
    if (this.#hasFailed) return;
    this.#hasFailed = true;
    void this.#close(this.#streams.slice(0, index + 1));
    const after = this.#streams.slice(index + 1);
    if (error.name !== "AbortError") await this.#drained(after);
    // If a later stage has failed meanwhile, its error wins, since it is about an earlier record.
    this.destroy(after.findLast((stream) => stream.errored)?.errored ?? error);
  }

  /** Waits until the consumer has taken what is in the buffers of these streams. */
  async #drained(streams: readonly Duplex[]): Promise<void> {
    const isBusy = (stream: Duplex): boolean =>
      !stream.destroyed && (stream.writableLength > 0 || stream.readableLength > 0);
    const working = (): Duplex[] => [
      ...streams.slice(streams.findLastIndex((stream) => stream.errored) + 1),
      this,
    ];
    let [chunks, since] = [this.#chunks, Date.now()];
    await nextTurn();
    while (!this.destroyed && this.readableFlowing !== null && working().some(isBusy)) {
      if (this.readableLength > 0) {
        await new Promise<void>((resolve) => (this.#onEmptied = resolve));
        since = Date.now();
      } else {
        // Node has no event for a stream that has nothing left to do.
        await sleep(1);
      }
      if (chunks !== this.#chunks) [chunks, since] = [this.#chunks, Date.now()];
      if (Date.now() - since > GRACE_MS) return;
    }
  }

  /**
   * Closes streams. It waits only for our own stages, since a foreign stream may never emit
   * `close`.
   */
  async #close(streams: readonly Duplex[]): Promise<void> {
    for (const stream of streams) {
      if (!this.#closed.has(stream)) closeStream(stream);
      this.#closed.add(stream);
    }
    const closing = streams.filter((stream) => stream instanceof Stage && stream.destroyed);
    await Promise.all([nextTurn(), ...closing.map(closed)]);
  }
}
