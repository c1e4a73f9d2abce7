import type { Batch, Host, Work } from "../../../stream/step.js";
import { timerDelay } from "../../../time/timers.js";

/** A reader that may hold a record back, in case more of its lines come. */
export interface RecordHolder {
  readonly heldLines: number;
  releaseHeld(): Work<Batch>;
}

/** Has readers give out a record that has waited long enough for more of its lines. */
export class HeldRecordTimer {
  /** The earliest deadline comes first. */
  private readonly deadlines = new Map<RecordHolder, number>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly timeout: number,
    private readonly host: Host,
  ) {}

  /** Starts the timeout for a reader that has no more input waiting. */
  start(reader: RecordHolder): void {
    this.cancel(reader);
    if (reader.heldLines === 0) return;
    this.deadlines.set(reader, performance.now() + this.timeout);
    this.timer ??= this.wakeIn(this.timeout);
  }

  cancel(reader: RecordHolder): void {
    this.deadlines.delete(reader);
  }

  *tick(): Work<Batch> {
    this.close();
    for (const [reader, deadline] of this.deadlines) {
      const left = deadline - performance.now();
      if (left > 0) {
        this.timer = this.wakeIn(left);
        return;
      }
      this.deadlines.delete(reader);
      yield* reader.releaseHeld();
    }
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private wakeIn(delay: number): NodeJS.Timeout {
    // Input that has come in the meantime is read first.
    return setTimeout(() => setImmediate(this.host.wake), timerDelay(delay)).unref();
  }
}
