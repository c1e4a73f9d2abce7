import type { Readable } from "node:stream";
import { Barrier, SavedStates } from "../../stream/barriers/barrier.js";
import { Downstream } from "../../stream/barriers/downstream.js";
import {
  type Checkpoint,
  loadCheckpoint,
  saveCheckpoint,
  type SavedFile,
} from "./checkpoint-file.js";
import { CheckpointLock } from "./checkpoint-lock.js";
import type { LogSet } from "./log-set.js";

/**
 * Barriers pile up behind a long window or a sink that is down. Past this many, one is given up for
 * each new one.
 */
const MOST_IN_FLIGHT = 64;

/** How far the logs had been read at one moment. */
interface Snapshot {
  readonly since: number;
  readonly logs: readonly {
    readonly path: string;
    readonly since: number;
    readonly files: readonly (readonly [file: object, saved: SavedFile])[];
  }[];
}

interface Attempt {
  readonly number: number;
  readonly barrier: Barrier;
  /** Settles when the barrier's checkpoint has been saved, or never will be. */
  readonly outcome: Promise<void>;
}

/** Sends barriers after a follower's lines, and saves the checkpoint of each one that gets through. */
export class Checkpointer {
  /** The checkpoint that was there at the start. */
  readonly loaded: Checkpoint | undefined;
  readonly downstream: Downstream;
  private readonly lock: CheckpointLock;
  private inFlight: Attempt[] = [];
  private attempts = 0;
  /**
   * The state of the logs at the last barrier, as JSON. It is cleared if another barrier is needed
   * even though no lines have come.
   */
  private lastSent: string | undefined;

  constructor(
    private readonly path: string,
    private readonly source: Readable,
    private readonly logs: LogSet,
  ) {
    this.lock = new CheckpointLock(path);
    try {
      this.loaded = loadCheckpoint(path);
    } catch (error) {
      this.lock.release();
      throw error;
    }
    this.downstream = new Downstream(source);
  }

  /** Saves where the follower starts, before it has given out anything. */
  saveStart(): void {
    const snapshot = this.snapshot();
    this.save(checkpointOf(snapshot, new Map(), this.loaded?.states ?? {}));
    this.lastSent = textOf(snapshot);
  }

  restoreStages(): void {
    this.downstream.restore(new SavedStates(this.loaded?.states ?? {}));
  }

  /** Sends a barrier, unless nothing has happened since the last. */
  send(isLast = false): void {
    const snapshot = this.snapshot();
    const text = textOf(snapshot);
    if (text === this.lastSent && !isLast) return;
    this.lastSent = text;
    if (this.inFlight.length >= MOST_IN_FLIGHT) this.thin();

    const barrier = new Barrier(isLast);
    const number = ++this.attempts;
    const outcome = this.downstream.send(barrier).then((hasPassed) => {
      if (hasPassed && !barrier.isAbandoned) this.complete(number, barrier, snapshot);
      this.inFlight = this.inFlight.filter((attempt) => attempt.number !== number);
    });
    // After the end, the follower's `_destroy` is waiting for this, and reports the failure itself.
    outcome.catch((error: unknown) => this.source.destroy(error as Error));
    this.inFlight.push({ number, barrier, outcome });
  }

  /** Gives up the barriers that are on their way. */
  abandon(): void {
    for (const { barrier } of this.inFlight.splice(0)) barrier.isAbandoned = true;
  }

  /** After the end of the input: waits for the barriers that are on their way. */
  async settled(): Promise<void> {
    this.lock.offerToThisProcess();
    await Promise.all(this.inFlight.map(({ outcome }) => outcome));
  }

  renewLock(): void {
    this.lock.renew();
  }

  close(): void {
    this.abandon();
    this.lock.release();
  }

  private complete(number: number, barrier: Barrier, snapshot: Snapshot): void {
    for (const attempt of this.inFlight) attempt.barrier.isAbandoned ||= attempt.number < number;
    const checkpoint = checkpointOf(
      snapshot,
      barrier.positions,
      Object.fromEntries(barrier.states),
    );
    this.save(checkpoint);
    // A reader held part of a record. It may give that out even if no more lines come.
    const isShort = snapshot.logs.some(({ files }) =>
      files.some(([file, { offset }]) => (barrier.positions.get(file)?.offset ?? offset) < offset),
    );
    if (isShort) this.lastSent = undefined;
  }

  private save(checkpoint: Checkpoint): void {
    if (this.lock.renew()) saveCheckpoint(this.path, checkpoint);
  }

  /** Gives up the barrier that is closest to its neighbours, so that the others stay evenly spread. */
  private thin(): void {
    const { inFlight } = this;
    const gaps = inFlight.slice(2).map(({ number }, index) => number - inFlight[index].number);
    const [{ barrier }] = inFlight.splice(gaps.indexOf(Math.min(...gaps)) + 1, 1);
    barrier.isAbandoned = true;
  }

  private snapshot(): Snapshot {
    const logs = this.logs.logs.map(({ path, since, files }) => ({
      path,
      since,
      files: files.map((file) => [file, file.saved] as const),
    }));
    return { since: this.logs.since, logs };
  }
}

function textOf({ logs }: Snapshot): string {
  return JSON.stringify(logs.map(({ path, files }) => [path, files.map(([, saved]) => saved)]));
}

function checkpointOf(
  { since, logs }: Snapshot,
  positions: Barrier["positions"],
  states: Checkpoint["states"],
): Checkpoint {
  const savedOf = ([file, saved]: readonly [object, SavedFile]): SavedFile => {
    const position = positions.get(file);
    if (!position || position.offset === saved.offset) return saved;
    return { ...saved, ...position, isRetired: false };
  };
  return { since, logs: logs.map((log) => ({ ...log, files: log.files.map(savedOf) })), states };
}
