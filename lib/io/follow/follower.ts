import { addAbortSignal, Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ioError } from "../../errors/io-error.js";
import { type Checked, checkOptions } from "../../options/options.js";
import { reportWarning } from "../../stream/host.js";
import { Neighbours } from "../../stream/neighbours.js";
import { Stage } from "../../stream/stage.js";
import type { Counts } from "../../stream/streams.js";
import { timerDelay } from "../../time/timers.js";
import { RENEW_LOCK_MS } from "./checkpoint-lock.js";
import { Checkpointer } from "./checkpointer.js";
import { originOf } from "./chunk-origin.js";
import { ChunkPacer, LARGEST_CHUNK } from "./chunk-pacer.js";
import { type FollowedPath, type followOptions, stopOptions } from "./follow-options.js";
import { LogSet } from "./log-set.js";
import type { PathPatterns } from "./path-patterns.js";

/** After a stop without draining, records that are on their way have this long to reach the sinks. */
const LAST_RECORDS_MS = 500;

/** The bounds of the time that the pipeline should take for one chunk. */
const SHORTEST_CHUNK_MS = 25;
const LONGEST_CHUNK_MS = 100;

/** The stream of `follow`. One loop does all its work, so that no two tasks meet halfway. */
export class FileFollower extends Readable {
  bytesRead = 0;
  /** The followed path, if there is only one. Readers name their input after it. */
  readonly path: string | undefined;
  #state: "following" | "draining" | "halting" | "unwanted" = "following";
  #isWanted = false;
  #hasBeenAsked = false;
  #isLookDue = false;
  #isCheckpointDue = false;
  /** The memory of a chunk that the reader is through with. Fresh memory is slow to touch. */
  #spare: Buffer | undefined;
  #wake: (() => void) | undefined;
  #checkpointer: Checkpointer | undefined;
  readonly #logs: LogSet;
  readonly #pacer: ChunkPacer;
  readonly #neighbours: Neighbours;
  readonly #lookTimer: NodeJS.Timeout;
  readonly #timers: NodeJS.Timeout[] = [];

  constructor(patterns: PathPatterns, options: Checked<typeof followOptions>) {
    // Lines in a buffer here would only be in the way of checkpoints.
    super({ highWaterMark: 1 });
    const { interval, checkpointEvery, signal, onWarning } = options;
    if (onWarning) this.on("warning", onWarning);
    const { paths, globs } = patterns;
    this.path = paths.length === 1 && globs.length === 0 ? paths[0] : undefined;
    // A listener may be added right after the stream is made.
    this.#logs = new LogSet(patterns, interval, (warning) => {
      process.nextTick(reportWarning, this, warning);
    });
    this.#pacer = new ChunkPacer(
      Math.min(Math.max(checkpointEvery / 10, SHORTEST_CHUNK_MS), LONGEST_CHUNK_MS),
    );
    this.#neighbours = new Neighbours(this, () => {
      this.#state = "unwanted";
      this.#checkpointer?.abandon();
      this.#demand();
    });
    // Looking goes on under backpressure too, or a file could come and go unseen.
    this.#lookTimer = this.#every(interval, () => (this.#isLookDue = true));
    this.#guarded(() => {
      this.#begin(options);
    });
    if (signal) addAbortSignal(signal, this);
    this.#run().catch((cause: unknown) => this.destroy(ioError("follow", this.path, cause)));
  }

  get counts(): Counts {
    const { linesRead } = this.#logs;
    return { recordsIn: linesRead, recordsOut: linesRead, badRecords: 0 };
  }

  get files(): FollowedPath[] {
    return this.#logs.logs.map(({ path, files }) => ({
      path,
      bytesBehind: files.reduce((sum, file) => sum + file.bytesBehind, 0),
    }));
  }

  get bytesBehind(): number {
    return this.files.reduce((sum, file) => sum + file.bytesBehind, 0);
  }

  stop(given?: unknown): void {
    // As a listener for a signal or a timer's callback, it is called with other things than options.
    const isOptions = given instanceof Object && Object.getPrototypeOf(given) === Object.prototype;
    const { drain } = checkOptions({ name: "stop", options: stopOptions }, isOptions ? given : {});
    if (this.#state === "following" && drain) {
      this.#state = "draining";
      this.#guarded(() => {
        this.#logs.lookLast();
      });
    } else if (!drain && (this.#state === "following" || this.#state === "draining")) {
      this.#state = "halting";
    }
    this.#wake?.();
  }

  override _read(): void {
    this.#lookTimer.ref();
    this.#demand();
  }

  override [Symbol.asyncIterator](): ReturnType<Readable["iterator"]> {
    return this.#neighbours.iterate();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#wake?.();
    const close = (failure?: Error | null): void => {
      for (const timer of this.#timers) clearInterval(timer);
      this.#checkpointer?.close();
      this.#logs.descriptors.closeAll();
      done(failure ?? null);
    };
    this.#lookTimer.unref();
    if (error || !this.readableEnded || !this.#checkpointer) close(error);
    else {
      this.#checkpointer
        .settled()
        .then(() => null, asError)
        .then(close, close);
    }
  }

  #begin({ from, checkpoint, checkpointEvery }: Checked<typeof followOptions>): void {
    if (checkpoint !== undefined) {
      this.#checkpointer = new Checkpointer(checkpoint, this, this.#logs);
      this.#every(checkpointEvery, () => (this.#isCheckpointDue = true));
      this.#every(RENEW_LOCK_MS, () => this.#checkpointer?.renewLock());
    }
    const loaded = this.#checkpointer?.loaded;
    if (loaded) this.#logs.resume(loaded);
    else this.#logs.startAfresh(from);
    this.#neighbours.ownPaths = this.#logs.logs.map(({ path }) => path);
  }

  async #run(): Promise<void> {
    // The pipeline is put together first.
    await nextTurn();
    if (this.#isOpen()) this.#checkpointer?.saveStart();
    while (this.#isOpen()) {
      this.#doWhatIsDue();
      if (this.#isWanted && !this.#hasBeenAsked) this.#checkpointer?.restoreStages();
      this.#hasBeenAsked ||= this.#isWanted;

      const isDrained = this.#state === "draining" && !this.#logs.hasNews;
      const isOver = isDrained || this.#state === "halting" || this.#state === "unwanted";
      if (isOver && this.#hasBeenAsked) {
        this.#finish();
        return;
      }
      if (this.#isWanted && this.#logs.hasNews) {
        const chunk = await this.#logs.read({ size: this.#pacer.size, memory: this.#spare });
        if (chunk && this.#isOpen()) this.#give(chunk);
        await nextTurn();
      } else {
        await new Promise<void>((resolve) => (this.#wake = resolve));
      }
    }
  }

  #isOpen(): boolean {
    return !this.destroyed;
  }

  #doWhatIsDue(): void {
    if (this.#isLookDue) this.#logs.look();
    // Until the stages have their saved states, a barrier would save a checkpoint without those.
    const maySend = this.#hasBeenAsked && this.#state !== "unwanted";
    if (this.#isCheckpointDue && maySend) this.#checkpointer?.send();
    this.#isLookDue = this.#isCheckpointDue = false;
  }

  #give(chunk: Buffer): void {
    this.bytesRead += chunk.length;
    this.#isWanted = false;
    this.#pacer.given(chunk.length);
    if (chunk.buffer === this.#spare?.buffer) this.#spare = undefined;
    const next = this.#neighbours.soleConsumer;
    if (next instanceof Stage && this.readableFlowing && this.readableLength === 0) {
      // A pipe would fill the reader's buffer, and hide how long each chunk takes.
      next.write(chunk, () => {
        const isReusable = originOf(chunk)?.isCopied && chunk.buffer.byteLength >= LARGEST_CHUNK;
        if (isReusable) this.#spare = Buffer.from(chunk.buffer);
        this.#demand();
      });
    } else {
      this.push(chunk);
    }
  }

  #demand(): void {
    this.#pacer.taken();
    this.#isWanted = true;
    this.#wake?.();
  }

  #finish(): void {
    const checkpointer = this.#checkpointer;
    this.#logs.reportFailures();
    if (checkpointer && this.#state === "halting") {
      const { downstream } = checkpointer;
      downstream.halt();
      const timer = setTimeout(() => {
        downstream.drop();
      }, LAST_RECORDS_MS);
      // It outlives this stream, which closes as soon as it is clear that no checkpoint will come.
      timer.unref();
    } else {
      // The end closes windows before their time, so only a barrier that comes after it may count.
      checkpointer?.abandon();
    }
    if (this.#state !== "unwanted") checkpointer?.send(true);
    this.push(null);
  }

  #every(period: number, action: () => void): NodeJS.Timeout {
    const timer = setInterval(() => {
      this.#guarded(action);
      this.#wake?.();
    }, timerDelay(period)).unref();
    this.#timers.push(timer);
    return timer;
  }

  #guarded(action: () => void): void {
    try {
      if (!this.destroyed) action();
    } catch (cause) {
      this.destroy(ioError("follow", this.path, cause));
    }
  }
}

function asError(error: unknown): Error {
  return ioError("write the checkpoint", undefined, error);
}
