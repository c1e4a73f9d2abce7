// How `follow` learns that its lines have been taken. It sends a barrier after them, which goes from
// stream to stream and never overtakes anything made from those lines. When the barrier has got
// past every sink, the positions that it stands for can be saved.

/** Where a record starts in a followed file. */
export interface Position {
  readonly offset: number;
  /** The line at the offset, from 1. */
  readonly line: number;
  /** A hash of the bytes just before the offset, by which a rewritten file is told from the old. */
  readonly digest: string;
}

export class Barrier {
  /** A later barrier has taken its place, so nobody need keep it. */
  isAbandoned = false;
  /** What steps want back after a restart, as JSON, by the keys that `SavedStates` gave them. */
  readonly states = new Map<string, unknown>();
  /** Where readers want files to be taken up again, so that no record is cut in two. */
  readonly positions = new Map<object, Position>();

  /** The last barrier comes after the end of the input. */
  constructor(readonly isLast: boolean) {}
}

/** The states of steps, as the checkpoint has them. */
export class SavedStates {
  private readonly claimed = new Set<string>();

  constructor(private readonly states: Readonly<Record<string, unknown>>) {}

  /** Steps with the same name are numbered in the order of the pipeline. */
  claim(name: string): { key: string; state: unknown } {
    let key = name;
    for (let number = 2; this.claimed.has(key); number++) key = `${name} #${number}`;
    this.claimed.add(key);
    return { key, state: Object.hasOwn(this.states, key) ? this.states[key] : undefined };
  }
}

/** Tells whether a step has given out all that it held when a barrier reached it. */
export type IsReleased = () => boolean;

/** The hooks of a step that keeps anything back. They are called only behind a checkpoint. */
export interface Checkpointing<Output = never> {
  /** Runs before any input. */
  restore?(saved: SavedStates): void;
  /**
   * Runs when a barrier reaches the step. If it returns a function, the barrier waits until that
   * returns true.
   */
  hold?(barrier: Barrier): IsReleased | undefined;
  /** Empties buffers just before a barrier goes on. It does not run after the step's `end`. */
  commit?(barrier: Barrier): Iterable<Output | Promise<unknown>>;
  /** The input is about to end early. What is unfinished is left to the next start. */
  halt?(): void;
  /**
   * A stop without draining has run out of time. Records that are still waiting are left to the
   * next start.
   */
  drop?(): void;
}
