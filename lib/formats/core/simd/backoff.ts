/** Has a fast path tried ever more rarely while it keeps failing, since each try has a cost. */
export class Backoff {
  /** How many turns are still to be skipped, and how many will be after another failure. */
  private pause = 0;
  private nextPause = 0;

  constructor(private readonly longestPause: number) {}

  /** Takes one turn, and says whether the fast path is to be tried in it. */
  isDue(): boolean {
    if (this.pause === 0) return true;
    this.pause--;
    return false;
  }

  note(hasPaid: boolean): void {
    this.pause = hasPaid ? 0 : this.nextPause;
    this.nextPause = hasPaid ? 0 : Math.min(2 * this.pause + 1, this.longestPause);
  }
}
