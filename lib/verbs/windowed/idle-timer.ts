import { timerDelay } from "../../time/timers.js";

/**
 * The timeout is counted in this many intervals, each of which starts when the stage is free. Time
 * spent waiting for a slow sink thus counts as one interval at most, and does not pass for silence.
 */
const INTERVALS = 4;

/** Tells when no record has come for a while. */
export class IdleTimer {
  private quietIntervals = 0;
  private timer: NodeJS.Timeout | undefined;
  private isDue = false;

  constructor(
    private readonly timeout: number,
    private readonly wake: () => void,
  ) {}

  noteRecord(): void {
    // The current interval has had a record, so it will not count as quiet.
    this.quietIntervals = -1;
    if (!this.timer) this.startInterval();
  }

  /** Is asked whenever the stage is woken. */
  hasRunOut(): boolean {
    if (!this.isDue) return false;
    this.stop();
    if (++this.quietIntervals >= INTERVALS) return true;
    this.startInterval();
    return false;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isDue = false;
  }

  private startInterval(): void {
    const delay = timerDelay(this.timeout / INTERVALS);
    this.timer = setTimeout(() => {
      this.isDue = true;
      this.wake();
    }, delay);
  }
}
