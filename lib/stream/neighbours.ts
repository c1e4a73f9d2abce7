import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  hasDataListenerOfCompose,
  isStandardInput,
  pipesOf,
  STANDARD_INPUT_PATH,
} from "./pipes.js";

const neighboursOf = new WeakMap<object, Neighbours>();

/** How to close the foreign streams that `flow` owns. */
const closers = new WeakMap<object, () => boolean>();

/** The streams piped to and from one of ours, for handing over batches and for the early stop. */
export class Neighbours {
  /**
   * Whether `for await` is reading the stream. Its `readable` listener is then no sign of
   * `compose`.
   */
  isIterated = false;
  ownPaths: readonly string[] = [];
  /**
   * Is set by a stream such as `map`, whose write callback comes before its work on the record is
   * done. It waits for the work that is running now.
   */
  inFlight: (() => Promise<void>) | undefined;
  /** Is told when `for await` asks for the next chunk, or leaves its loop. */
  onIteration: ((isLeft: boolean) => void) | undefined;
  private readonly sources = new Set<Readable>();
  private readonly consumers = new Set<Neighbours>();

  /** `onUnwanted` is called when the stream's only consumer needs no more records. */
  constructor(
    readonly stream: Readable,
    private readonly onUnwanted: () => void,
  ) {
    neighboursOf.set(stream, this);
    stream.on("pipe", (source: Readable) => {
      this.sources.add(source);
      neighboursOf.get(source)?.consumers.add(this);
    });
    stream.on("unpipe", (source: Readable) => {
      this.sources.delete(source);
      neighboursOf.get(source)?.consumers.delete(this);
    });
  }

  static of(stream: object): Neighbours | undefined {
    return neighboursOf.get(stream);
  }

  /**
   * Registers how to close a foreign stream whose output is no longer needed. `close` returns
   * whether it did so.
   */
  static closeWhenUnwanted(stream: object, close: () => boolean): void {
    if (!neighboursOf.has(stream)) closers.set(stream, close);
  }

  /** The millrace stream that this one is piped to, if nothing else can see the output. */
  get soleConsumer(): Readable | undefined {
    const { stream, consumers } = this;
    const isAlone =
      consumers.size === 1 &&
      stream.listenerCount("data") === 1 &&
      stream.listenerCount("readable") === 0;
    return isAlone ? consumers.values().next().value?.stream : undefined;
  }

  /** The path of the file stream that is piped in. */
  get sourcePath(): string | undefined {
    return [...this.sources].map(pathOf).find((path) => path !== undefined);
  }

  get pathsBeingRead(): string[] {
    const before = [...this.sources].flatMap((source) =>
      isStandardInput(source)
        ? STANDARD_INPUT_PATH
        : (neighboursOf.get(source)?.pathsBeingRead ?? pathOf(source) ?? []),
    );
    return [...this.ownPaths, ...before];
  }

  /**
   * The iterator for `for await`. Unlike Node's own, it does not destroy a stream that has ended
   * early and is still draining its source, and it lets a checkpoint see what has been taken.
   */
  iterate(): ReturnType<Readable["iterator"]> {
    const { stream } = this;
    const iterator = stream.iterator({ destroyOnReturn: false });
    this.isIterated = true;
    const next = iterator.next.bind(iterator);
    const leave = iterator.return?.bind(iterator);
    iterator.next = () => {
      if (!this.onIteration) return next();
      this.onIteration(false);
      // The last checkpoint is saved in that turn, so it is there when the loop is over.
      return next().then(async (result) => (result.done ? await nextTurn(result) : result));
    };
    iterator.return = async (value) => {
      this.onIteration?.(true);
      const result = await leave?.(value);
      if (!stream.readableEnded) stream.destroy();
      return result ?? { done: true, value: undefined };
    };
    return iterator;
  }

  /**
   * Tells the millrace streams before this one that it needs no more records. If there are none,
   * `endsOutput` says that this stream should end its own output.
   */
  passOnStop(): { endsOutput: boolean } {
    const ours = [...this.sources].flatMap((source) => neighboursOf.get(source) ?? []);
    for (const source of ours) {
      if (source.soleConsumer === this.stream) source.onUnwanted();
    }
    // Closing the source ends this stream's input, and so its output.
    if ([...this.sources].some((source) => closers.get(source)?.())) return { endsOutput: false };
    const awaitsInput = "writable" in this.stream && this.stream.writable === true;
    return { endsOutput: ours.length === 0 && !(awaitsInput && mayBeComposed(this.stream)) };
  }
}

function pathOf(source: Readable): string | undefined {
  const isFile = "bytesRead" in source && "path" in source;
  return isFile && typeof source.path === "string" ? source.path : undefined;
}

/**
 * Whether the stream may be inside Node's `compose`, which hangs if its last stream ends before its
 * first has had all input. The only sign of `compose` is the listener that it puts on that last
 * stream: for `readable` in Node 20, and for `data` in Node 24.
 */
function mayBeComposed(stream: Readable): boolean {
  const isReadByHand =
    stream.listenerCount("readable") > 0 && !neighboursOf.get(stream)?.isIterated;
  return isReadByHand || hasDataListenerOfCompose(stream) || pipesOf(stream).some(mayBeComposed);
}
