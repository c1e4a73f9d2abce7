const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** Node fires a timer at once if its delay is over about 25 days, so a longer one is cut to that. */
export function timerDelay(milliseconds: number): number {
  return Math.min(milliseconds, LONGEST_DELAY_MS);
}
