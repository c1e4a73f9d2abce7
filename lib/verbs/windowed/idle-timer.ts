import { timerDelay } from "../../time/timers.js";

/**
 * The timeout is counted in this many steps, each of which starts when the stage is free. Time that
 * it spends waiting for a slow sink thus counts as one step at most, and does not pass for silence.
 */
const STEPS = 4;

/** Tells when no record has come for a while. */
export class IdleTimer {
  private quietSteps = 0;
  private timer: NodeJS.Timeout | undefined;
  private isDue = false;

  constructor(
    private readonly timeout: number,
    private readonly wake: () => void,
  ) {}

  noteRecord(): void {
    // The step that is running has had a record in it.
    this.quietSteps = -1;
    if (!this.timer) this.startStep();
  }

  /** Is asked whenever the stage is woken. */
  hasRunOut(): boolean {
    if (!this.isDue) return false;
    this.stop();
    if (++this.quietSteps >= STEPS) return true;
    this.startStep();
    return false;
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.isDue = false;
  }

  private startStep(): void {
    const delay = timerDelay(this.timeout / STEPS);
    this.timer = setTimeout(() => {
      this.isDue = true;
      this.wake();
    }, delay);
  }
}
