import { addAbortSignal, Transform, type TransformCallback } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { MillraceError } from "../errors/millrace-error.js";
import { toPlainRecord } from "../records/plain-records.js";
import type { BarrierQueue } from "./barriers/barrier-queue.js";
import { createHost } from "./host.js";
import { RecordBatcher } from "./record-batcher.js";
import { Neighbours } from "./neighbours.js";
import type { Settings } from "./settings.js";
import { Batch, type Chunk, type Host, type Step, type Work } from "./step.js";
import { Steps } from "./steps.js";
import type { Counts } from "./streams.js";

export interface StagePlan {
  readonly from: "bytes" | "records" | "nothing";
  readonly to: "bytes" | "records" | "nothing";
  readonly settings: Settings;
  /** Printed text goes into the output bytes, in order with the records. */
  readonly printsInline?: boolean;
  /** The files that a source reads, so that no sink after it overwrites one. */
  readonly paths?: readonly string[];
  readonly steps: (host: Host) => Step[];
}

interface Written {
  readonly chunk: unknown;
  readonly encoding?: BufferEncoding;
}

/** Plain objects that may wait to be written; those that do are taken as one batch. */
const RECORDS_AHEAD = 256;

/** How many outputs may follow each other before timers and signals get their turn. */
const OUTPUTS_PER_TURN = 32;

const LARGE_CHUNK = 1 << 14;

/**
 * Marker chunks. A stage writes them to itself, so that a tick or a barrier queues up behind the
 * input that came before it.
 */
const TICK = Buffer.alloc(0);
const BARRIER = Buffer.alloc(0);

/**
 * The `Transform` behind every reader, verb and writer. It runs steps, and handles backpressure,
 * the early stop and failure for them.
 */
export class Stage extends Transform {
  readonly #steps: Steps;
  readonly #batcher: RecordBatcher | undefined;
  readonly #neighbours: Neighbours;
  #isWorking = false;
  #refusesInput = false;
  #discarded = 0;
  #badRecords = 0;
  #finished: Promise<Error | undefined> | undefined;
  #onDemand: (() => void) | undefined;
  #onEmptied: (() => void) | undefined;

  constructor({ from, to, settings, printsInline = false, paths = [], steps }: StagePlan) {
    super({
      writableObjectMode: from === "records",
      readableObjectMode: to === "records",
      writableHighWaterMark: from === "records" ? RECORDS_AHEAD : undefined,
      decodeStrings: false,
      ...{ writable: from !== "nothing", readable: to !== "nothing" },
    });
    this.#neighbours = new Neighbours(this, () => {
      this.#steps.isOutputWanted = false;
      this.#stopIfSatisfied();
    });
    this.#neighbours.ownPaths = paths;
    this.#batcher = from === "records" ? new RecordBatcher(settings.infer) : undefined;
    const host = createHost(this, settings, {
      printsInline,
      inputName: () => this.#neighbours.sourcePath,
      pathsBeingRead: () => this.#neighbours.pathsBeingRead,
      countBadRecord: () => this.#badRecords++,
      wake: () => {
        this.#steps.wake();
        if (this.writable) this.write(TICK);
      },
    });
    this.#steps = new Steps(steps(host));
    // The signal is not passed to `super`: one that has already aborted would destroy the stream
    // before its steps exist.
    if (settings.signal) addAbortSignal(settings.signal, this);
  }

  /** Whether a stream is a stage that must see all input even if nobody wants its output. */
  static hasSideEffects(stream: object): boolean {
    return stream instanceof Stage && stream.#steps.hasSideEffects;
  }

  /** The steps of a stage that takes records. `parallel` moves the leading ones out of this array. */
  static stepsOf(stream: object): Step[] | undefined {
    return stream instanceof Stage && stream.#batcher ? stream.#steps.steps : undefined;
  }

  static barriersOf(stage: Stage): BarrierQueue {
    return stage.#steps.expectBarriers(() => {
      if (stage.writable) stage.write(BARRIER);
    });
  }

  get counts(): Counts {
    return { ...this.#steps.counts, badRecords: this.#badRecords };
  }

  /** Node throws if a stream of bytes is given an object, which inside `pipe` ends the process. */
  override write(chunk: unknown, encoding?: unknown, done?: unknown): boolean {
    const isBytes = typeof chunk === "string" || ArrayBuffer.isView(chunk);
    if (this.#batcher || isBytes || chunk === null) {
      return super.write(chunk, encoding as BufferEncoding, done as () => void);
    }
    const error = new MillraceError("BAD_RECORD", "expected text or bytes, but got a record", {
      hint: "Records need no reader: pipe them straight into a verb or a writer, or use chain() in place of command().",
    });
    const callback = done ?? encoding;
    if (typeof callback === "function") process.nextTick(callback, error);
    this.destroy(error);
    return false;
  }

  override _transform(chunk: unknown, encoding: BufferEncoding, done: TransformCallback): void {
    this._writev([{ chunk, encoding }], done);
  }

  override _writev(written: Written[], done: (error?: Error) => void): void {
    if (this.#refusesInput) {
      // A foreign source is drained, since `pipeline` takes closing it for an error.
      if (++this.#discarded % OUTPUTS_PER_TURN === 0) setImmediate(done);
      else done();
      return;
    }
    const work = (): void => {
      this.#run(this.#take(written), (error) => {
        if (!error) this.#stopIfSatisfied();
        done(error);
      });
    };
    this.#isWorking = true;
    // Waiting a turn lets a file stream start its next read, which then runs while this stage
    // works.
    if (written.some(isLargeChunk)) setImmediate(work);
    else work();
  }

  override _flush(done: TransformCallback): void {
    void this.#finish().then(done);
  }

  override _read(size: number): void {
    this.#onDemand?.();
    super._read(size);
    // A source takes no input, so it counts as satisfied from the start. This call then runs its
    // steps' `end`, in which they produce their records.
    this.#stopIfSatisfied();
  }

  override read(size?: number): ReturnType<Transform["read"]> {
    const chunk: unknown = super.read(size);
    if (this.readableLength === 0) this.#onEmptied?.();
    return chunk;
  }

  override _destroy(error: Error | null, done: (error?: Error | null) => void): void {
    this.#onDemand?.();
    this.#onEmptied?.();
    this.#steps.close().then(
      () => {
        done(error);
      },
      (closing: unknown) => {
        done(error ?? asError(closing));
      },
    );
  }

  override [Symbol.asyncIterator](): ReturnType<Transform["iterator"]> {
    return this.#neighbours.iterate();
  }

  *#take(written: Written[]): Work<Chunk> {
    const steps = this.#steps;
    if (written.some(({ chunk }) => chunk === TICK)) yield* steps.tick();
    let input: Written[] = [];
    for (const item of written) {
      if (item.chunk === BARRIER) {
        yield* this.#feed(input);
        input = [];
        steps.barriers?.admit();
        yield* steps.barriers?.advance() ?? [];
      } else if (item.chunk !== TICK) {
        input.push(item);
      }
    }
    yield* this.#feed(input);
    if (steps.barriers) yield* steps.barriers.advance();
  }

  *#feed(input: Written[]): Work<Chunk> {
    const chunks =
      this.#batcher?.batchesOf(input.map(({ chunk }) => chunk)) ?? input.map(bytesOrText);
    for (const chunk of chunks) {
      if (!this.#steps.wantsInput()) return;
      yield* this.#steps.write(chunk);
    }
  }

  #stopIfSatisfied(): void {
    if (this.#refusesInput || this.#isWorking || this.#steps.wantsInput()) return;
    this.#refusesInput = true;
    if (!this.#neighbours.passOnStop().endsOutput) return;
    void this.#finish().then((error) => (error ? this.destroy(error) : this.push(null)));
  }

  #finish(): Promise<Error | undefined> {
    this.#refusesInput = true;
    return (this.#finished ??= new Promise((resolve) => {
      this.#run(this.#steps.end(), resolve);
    }));
  }

  /** Runs work to its end. On failure, what had come through is given out before the error. */
  #run(work: Work<Chunk>, done: (error?: Error) => void): void {
    this.#isWorking = true;
    this.#drive(work, (error) => {
      if (error) {
        this.#drive(this.#steps.salvage(), () => {
          this.#whenEmptied(() => {
            done(error);
          });
        });
        return;
      }
      this.#isWorking = false;
      done();
    });
  }

  /** Delivers outputs for as long as none has to be waited for. */
  #drive(work: Work<Chunk>, done: (error?: Error) => void): void {
    const outputs = work[Symbol.iterator]();
    const fail = (error: unknown): void => {
      outputs.return?.();
      done(asError(error));
    };
    let delivered = 0;
    const proceed = (): void => {
      try {
        while (!this.destroyed) {
          const next = outputs.next();
          if (next.done) break;
          let wait = next.value instanceof Promise ? next.value : this.#deliver(next.value);
          if (++delivered % OUTPUTS_PER_TURN === 0) wait = Promise.all([wait, nextTurn()]);
          if (!wait) continue;
          wait.then(proceed, fail);
          return;
        }
        outputs.return?.();
      } catch (error) {
        fail(error);
        return;
      }
      done();
    };
    proceed();
  }

  /**
   * Gives an output to the next stream. It returns a promise if that stream is full, which settles
   * when there is room again.
   */
  #deliver(output: Chunk): Promise<unknown> | undefined {
    let hasRoom = true;
    if (output instanceof Batch) {
      const next = this.#neighbours.soleConsumer;
      if (
        next instanceof Stage &&
        next.#batcher &&
        this.readableFlowing &&
        this.readableLength === 0
      ) {
        return new Promise((resolve) => next.write(output, resolve));
      }
      for (const item of output.items) {
        if (typeof item !== "string") hasRoom = this.push(toPlainRecord(item));
      }
    } else if (output.length > 0) {
      hasRoom = this.push(output);
    }
    if (hasRoom || this.destroyed) return undefined;
    return new Promise<void>((resolve) => (this.#onDemand = resolve));
  }

  /** Destroying a stream drops its buffer, so a consumer gets to empty that first. */
  #whenEmptied(action: () => void): void {
    if (this.readableLength === 0 || this.readableFlowing === null || this.destroyed) action();
    else void new Promise<void>((resolve) => (this.#onEmptied = resolve)).then(action);
  }
}

function isLargeChunk({ chunk }: Written): boolean {
  return (typeof chunk === "string" || Buffer.isBuffer(chunk)) && chunk.length >= LARGE_CHUNK;
}

function bytesOrText({ chunk, encoding = "utf8" }: Written): Buffer | string {
  if (typeof chunk !== "string") return chunk as Buffer;
  return /^utf-?8$/i.test(encoding) ? chunk : Buffer.from(chunk, encoding);
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
}
