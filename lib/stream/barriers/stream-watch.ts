import type { Duplex } from "node:stream";
import { Neighbours } from "../neighbours.js";
import { pipesOf } from "../pipes.js";

/** Node has no event for one finished write, so a stream with writes pending is looked at this often. */
const POLL_MS = 10;

const watches = new WeakMap<object, StreamWatch>();

/** Sees how far a stream, ours or foreign, has got with its input and its output. */
export class StreamWatch {
  /** All the streams that it has been piped to. Node unpipes one that fails, which must not hide it. */
  private readonly knownDestinations = new Set<Duplex>();
  private chunksGiven = 0;
  private lengthGiven = 0;
  /** How often its consumer has asked for a chunk, and whether it has one in hand. */
  private requests = 0;
  private isChunkInUse = false;
  private hasFailed = false;
  private isDiscarding = false;
  private readonly waiters = new Set<() => void>();

  private constructor(readonly stream: Duplex) {
    this.watchEvents();
    if (isReadable(stream)) this.watchReads();
    const neighbours = Neighbours.of(stream);
    if (!neighbours) return;
    neighbours.onIteration = (isLeft) => {
      // A loop that is left may not have finished with its last record, so that counts as a
      // failure.
      if (isLeft) this.hasFailed ||= this.isChunkInUse;
      else this.noteRequest(false);
      this.notify();
    };
  }

  static of(stream: object): StreamWatch {
    let watch = watches.get(stream);
    if (!watch) watches.set(stream, (watch = new StreamWatch(stream as Duplex)));
    return watch;
  }

  get destinations(): Duplex[] {
    this.notePipes();
    return [...this.knownDestinations];
  }

  /** Waits until what it has pushed so far, or with `toEnd` all of its output, has been taken. */
  async outputTaken(toEnd: boolean): Promise<boolean> {
    const { stream } = this;
    const isBroken = (): boolean => this.hasError || (stream.destroyed && !stream.readableEnded);
    const target = this.given(stream.readableObjectMode) + stream.readableLength;
    const isGiven = (): boolean =>
      stream.readableEnded || (!toEnd && this.given(stream.readableObjectMode) >= target);
    if (!(await this.until(isGiven, isBroken))) return false;
    if (this.destinations.length > 0) return true;

    // A consumer is done with a chunk when it asks for the next. After the end, only our own
    // iterators can be seen to ask.
    const { requests } = this;
    const isIterated = Neighbours.of(stream)?.isIterated === true;
    const isDone = (): boolean =>
      !this.isChunkInUse || this.requests > requests || (stream.readableEnded && !isIterated);
    return this.until(isDone, isBroken);
  }

  /** Waits until it has called back for all that `source` has written to it so far. */
  async inputTaken(source: StreamWatch): Promise<boolean> {
    const { stream } = this;
    const isBroken = (): boolean => this.hasError || (stream.destroyed && !stream.writableFinished);
    const before = source.given(stream.writableObjectMode);
    const writtenSince = (): number =>
      pipesOf(source.stream).includes(stream)
        ? source.given(stream.writableObjectMode) - before
        : 0;
    // Writes finish in order. Some streams that only resemble Node's have no `writableLength`.
    const isDone = (): boolean => !(stream.writableLength > writtenSince());
    const timer = setInterval(this.notify, POLL_MS);
    try {
      return await this.until(isDone, isBroken);
    } finally {
      clearInterval(timer);
    }
  }

  /** Waits until it has finished, which includes its `final` or `flush`. */
  finished(): Promise<boolean> {
    const { stream } = this;
    return this.until(
      () => stream.writableFinished,
      () => this.hasError || (stream.destroyed && !stream.writableFinished),
    );
  }

  /** Throws away the records in its read buffer. No barrier passes it after that. */
  discardOutput(): void {
    const { stream } = this;
    if (!stream.readableObjectMode || stream.readableLength === 0) return;
    this.hasFailed = this.isDiscarding = true;
    for (let left = stream.readableLength; left > 0; left--) stream.read();
    this.isDiscarding = false;
    this.notify();
  }

  private get hasError(): boolean {
    return this.hasFailed || Boolean(this.stream.errored);
  }

  private given(inChunks: boolean): number {
    return inChunks ? this.chunksGiven : this.lengthGiven;
  }

  /**
   * Watches events by wrapping `emit`. Listeners would change the stream: one for `data` makes it
   * flow, and one for `error` hides errors.
   */
  private watchEvents(): void {
    const { stream } = this;
    const emit = stream.emit.bind(stream);
    stream.emit = (event: string | symbol, ...values: unknown[]): boolean => {
      if (event === "data") {
        if (this.isDiscarding) return false;
        const [chunk] = values;
        this.chunksGiven++;
        if (typeof chunk === "string" || Buffer.isBuffer(chunk)) this.lengthGiven += chunk.length;
      } else {
        this.notePipes();
        if (event === "error") this.hasFailed = true;
      }
      this.notify();
      return emit(event, ...values);
    };
  }

  private watchReads(): void {
    const { stream } = this;
    const read = stream.read.bind(stream);
    stream.read = (size): unknown => {
      const chunk: unknown = read(size);
      // Node itself calls `read(0)` to fill the buffer.
      if (size !== 0) this.noteRequest(chunk !== null);
      this.notify();
      return chunk;
    };
  }

  private noteRequest(gotChunk: boolean): void {
    this.requests++;
    this.isChunkInUse = gotChunk;
  }

  private notePipes(): void {
    for (const destination of pipesOf(this.stream)) this.knownDestinations.add(destination);
  }

  private until(isDone: () => boolean, isBroken: () => boolean): Promise<boolean> {
    return new Promise((resolve) => {
      const check = (): void => {
        const hasBroken = isBroken();
        if (!hasBroken && !isDone()) return;
        this.waiters.delete(check);
        resolve(!hasBroken);
      };
      this.waiters.add(check);
      check();
    });
  }

  private readonly notify = (): void => {
    if (this.waiters.size === 0) return;
    for (const check of this.waiters) check();
  };
}

function isReadable(stream: object): boolean {
  return "read" in stream && typeof stream.read === "function";
}
