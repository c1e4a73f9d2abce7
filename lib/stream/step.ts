import type { MillraceError } from "../errors/millrace-error.js";
import type { Origin } from "../records/origin.js";
import type { Row } from "../records/row.js";
import type { FanOut } from "../sandbox/fan-out.js";
import type { Random } from "../values/random.js";
import type { Checkpointing } from "./barriers/barrier.js";
import type { Settings } from "./settings.js";

/** The rows of one input chunk. In the command, printed text travels between them, in order. */
export class Batch {
  constructor(
    private readonly content: (Row | string)[],
    /** How far the input has been read; the reader keeps it up to date. */
    readonly input: Origin,
  ) {}

  get items(): (Row | string)[] {
    return this.content;
  }

  /** The number of items. Asking for it makes no rows; see `ColumnBatch`. */
  get size(): number {
    return this.content.length;
  }
}

/** The most rows that a step puts in a batch of its own making. */
export const BATCH_SIZE = 1024;

export type Chunk = Batch | Buffer | string;

/**
 * A lazy run of outputs. Yielding a promise means "go on when this has settled", so a step can wait
 * for a file without an `await` for each record. A generator is paused by backpressure, and is
 * abandoned when its output is no longer wanted.
 */
export type Work<Output> = Iterable<Output | Promise<unknown>>;

/** A reader, a verb or a writer, apart from any stream. A stage runs one or several. */
export interface Step {
  /**
   * Whether it wants no more input, as `head` once it has its records. For a source, which takes
   * none, it is always true.
   */
  readonly isSatisfied?: boolean;
  /** It must see all input even if nobody wants its output. */
  readonly hasSideEffects?: boolean;
  /** A step that keeps records or bytes from one call to the next must have this. */
  readonly checkpointing?: Checkpointing<Chunk>;
  /** For a source that runs verbs itself, and so does not give all the records that it reads. */
  readonly recordsRead?: number;
  /** For a sink that has not written all the records that it has taken. */
  readonly recordsWritten?: number;
  write(chunk: Chunk): Work<Chunk>;
  end(): Work<Chunk>;
  /** Work that is due because time has passed; see `Host.wake`. */
  tick?(): Work<Chunk>;
  /** After a step has failed, the last step gives out through this what it was holding back. */
  salvage?(): Work<Chunk>;
  /** Releases files and processes. It is called once, however the stage ends. */
  close?(): void | Promise<void>;
}

/** What a stage offers to its steps. */
export interface Host {
  readonly settings: Settings;
  readonly random: Random;
  /** In a sandbox, bounds what the verbs add to the input. */
  readonly fanOut: FanOut | undefined;
  /** Whether printed text travels in batches, to come out in order with the records. */
  readonly printsInline: boolean;
  /** The path of the file stream that is piped in, if there is one. */
  readonly inputName: string | undefined;
  /** The files that the streams before this stage read, as far as they can be seen. */
  pathsBeingRead(): string[];
  /** Prints at once, to where the option `print` says. */
  print(text: string): void;
  warn(warning: MillraceError): void;
  /**
   * Gives only the first warning for each key, such as a verb's name with a field and a cause.
   * Threads each see a part of the input, so the key is what keeps them from repeating each other.
   */
  warnOnce(key: string, warning: () => MillraceError): void;
  /** Emits the event `badRecord`, and says whether anybody listens. */
  reportBadRecord(error: MillraceError): boolean;
  /** Has the steps' `tick` run soon, even if no input comes. */
  readonly wake: () => void;
}

/** Waits inside a generator of work: `const value = yield* awaited(promise)`. */
export function* awaited<T>(promise: Promise<T>): Generator<Promise<unknown>, T> {
  const outcomes: PromiseSettledResult<T>[] = [];
  yield Promise.allSettled([promise]).then((settled) => outcomes.push(...settled));
  const [outcome] = outcomes;
  if (outcome.status === "rejected") throw outcome.reason;
  return outcome.value;
}
