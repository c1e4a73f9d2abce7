import type { Readable } from "node:stream";

const neighboursOf = new WeakMap<object, Neighbours>();

/** The streams piped to and from one of ours, for handing over batches and for the early stop. */
export class Neighbours {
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

  /** The millrace stream that this one is piped to, if nothing else can see the output. */
  get soleConsumer(): Readable | undefined {
    const { stream, consumers } = this;
    const isAlone =
      consumers.size === 1 &&
      stream.listenerCount("data") === 1 &&
      stream.listenerCount("readable") === 0;
    return isAlone ? consumers.values().next().value?.stream : undefined;
  }

  /** The millrace streams that this one's output goes through, directly or not. */
  get allConsumers(): Readable[] {
    return [...this.consumers].flatMap((consumer) => [consumer.stream, ...consumer.allConsumers]);
  }

  /** The path of the file stream that is piped in. */
  get sourcePath(): string | undefined {
    for (const source of this.sources) {
      if ("path" in source && "bytesRead" in source && typeof source.path === "string") {
        return source.path;
      }
    }
    return undefined;
  }

  /**
   * Tells the millrace streams before this one that it needs no more. If there is none, this one
   * is the first, and should end its output itself.
   */
  passOnStop(): { isFirst: boolean } {
    const ours = [...this.sources].flatMap((source) => neighboursOf.get(source) ?? []);
    for (const source of ours) {
      if (source.soleConsumer === this.stream) source.onUnwanted();
    }
    return { isFirst: ours.length === 0 };
  }
}
