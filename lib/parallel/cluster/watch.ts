// Keeps an eye on the queue and the workers while a job runs, and says what the job waits for.
import { MillraceError, MillraceWarning } from "../../errors/millrace-error.js";
import type { Host } from "../../stream/step.js";

export const WATCH_INTERVAL = 1000;

/** These are counted in looks, not by the clock, so that a busy coordinator does not blame the queue. */
const LOOKS_FOR_WORKER = 3;
const LOOKS_FOR_QUEUE = 5;
const LOOKS_BEFORE_GIVING_UP = 120;

export class Watch {
  workers = 0;
  threads = 0;
  private looksWithoutAnswer = 0;
  private looksWithoutWorker = 0;
  private lastCause = "it gives no answer";

  constructor(
    private readonly queueName: string,
    private readonly host: Pick<Host, "warn">,
  ) {}

  /** Counts one look at the queue, and gives an error once it has been away for too long. */
  look(): MillraceError | undefined {
    const silent = this.looksWithoutAnswer++;
    const queue = `the queue at ${this.queueName}`;
    if (silent === LOOKS_FOR_QUEUE) this.warn(`waiting for ${queue}: ${this.lastCause}`);
    if (silent < LOOKS_BEFORE_GIVING_UP) return undefined;
    const seconds = (LOOKS_BEFORE_GIVING_UP * WATCH_INTERVAL) / 1000;
    const reason = `${queue} has been out of reach for ${seconds} s: ${this.lastCause}`;
    return new MillraceError("IO_FAILED", reason);
  }

  sawError(cause: string): void {
    this.lastCause = cause;
  }

  sawAnswer(): void {
    this.looksWithoutAnswer = 0;
  }

  sawWorkers(threads: readonly number[]): void {
    this.sawAnswer();
    this.workers = threads.length;
    this.threads = threads.reduce((sum, count) => sum + count, 0);
    this.looksWithoutWorker = threads.length > 0 ? 0 : this.looksWithoutWorker + 1;
    if (this.looksWithoutWorker !== LOOKS_FOR_WORKER) return;
    this.warn(
      `waiting for a worker on ${this.queueName}`,
      "Start one on each machine: millrace worker --cluster URL --root DIR",
    );
  }

  private warn(reason: string, hint?: string): void {
    this.host.warn(new MillraceWarning("IO_FAILED", reason, { hint }));
  }
}
