import type { Backlogs } from "../../records/origin.js";

/**
 * How far event time has got. Followed files are read in turns, so one may be far ahead of another
 * that has unread lines. Time then counts only as far as all those files have got.
 */
export class Watermark {
  /** The latest time of any record. */
  latest = -Infinity;
  /**
   * The latest time read from each backlog. A new backlog starts at the latest time of any record
   * so far.
   */
  private readonly reached = new WeakMap<object, number>();
  private backlogs: Backlogs | undefined;
  private ownReached = -Infinity;
  private othersReached = Infinity;

  /** Takes the time of a record, and gives the watermark. */
  advance(time: number, backlogs: Backlogs | undefined): number {
    if (backlogs !== this.backlogs) this.changeTurn(backlogs);
    this.latest = Math.max(this.latest, time);
    this.ownReached = Math.max(this.ownReached, time);
    return backlogs ? Math.min(this.ownReached, this.othersReached) : this.latest;
  }

  private changeTurn(backlogs: Backlogs | undefined): void {
    if (this.backlogs) this.reached.set(this.backlogs.own, this.ownReached);
    this.backlogs = backlogs;
    this.othersReached = Infinity;
    for (const backlog of backlogs?.all ?? []) {
      const reached = this.reached.get(backlog) ?? this.latest;
      this.reached.set(backlog, reached);
      if (backlog === backlogs?.own) this.ownReached = reached;
      else this.othersReached = Math.min(this.othersReached, reached);
    }
  }
}
