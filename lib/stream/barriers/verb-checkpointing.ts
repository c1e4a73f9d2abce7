import { MillraceWarning } from "../../errors/millrace-error.js";
import type { Host } from "../step.js";
import type { VerbLogic } from "../verb-definition.js";
import type { Barrier, Checkpointing, IsReleased, SavedStates } from "./barrier.js";

/** Keeps barriers back for a verb that gives its results at the end, and otherwise asks the verb. */
export class VerbCheckpointing implements Checkpointing {
  hasRows = false;
  hasEnded = false;
  private isHalted = false;

  constructor(
    private readonly verbName: string,
    private readonly logic: VerbLogic,
    private readonly host: Host,
  ) {}

  /**
   * After a halt, the verb's result would cover only part of the input, so it is not given. The
   * next start reads those records again.
   */
  get skipsEnd(): boolean {
    return this.isHalted && this.holdsUntilEnd;
  }

  restore(saved: SavedStates): void {
    this.logic.checkpointing?.restore?.(saved);
  }

  hold(barrier: Barrier): IsReleased | undefined {
    if (!this.holdsUntilEnd) return this.logic.checkpointing?.hold?.(barrier);
    if (!this.hasRows || this.hasEnded) return undefined;
    warnOfHolding(this.verbName, this.host, "To get results as it goes, put it inside windowed.");
    return () => this.hasEnded;
  }

  commit(barrier: Barrier): Iterable<Promise<unknown>> {
    return this.logic.checkpointing?.commit?.(barrier) ?? [];
  }

  halt(): void {
    this.isHalted = true;
    this.logic.checkpointing?.halt?.();
  }

  private get holdsUntilEnd(): boolean {
    return this.logic.holdsUntilEnd ?? this.logic.end !== undefined;
  }
}

export function warnOfHolding(holder: string, host: Pick<Host, "warnOnce">, hint: string): void {
  const reason = `${holder} keeps records until the input ends, so the checkpoint moves only at a clean stop`;
  host.warnOnce(`holds: ${holder}`, () => new MillraceWarning("LIMIT_EXCEEDED", reason, { hint }));
}
