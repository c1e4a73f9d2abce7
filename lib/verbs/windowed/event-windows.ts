import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import { placeOf } from "../../records/origin.js";
import { toPlainRecord } from "../../records/plain-records.js";
import type { Row } from "../../records/row.js";
import type { Barrier, Checkpointing, IsReleased } from "../../stream/barriers/barrier.js";
import type { Work } from "../../stream/step.js";
import type { Outcome, VerbContext, VerbLogic } from "../../stream/verb.js";
import { findZone, UTC, type Zone } from "../../time/zone.js";
import type { EpochUnit } from "../shared/epoch-units.js";
import { CLOCK_SLACK_MS, isoText, millisecondsOf } from "./event-time.js";
import { IdleTimer } from "./idle-timer.js";
import { Watermark } from "./watermark.js";
import type { Window } from "./window.js";

interface EventTimeOptions {
  readonly every: number;
  readonly timeField: string;
  readonly timeUnit: EpochUnit | undefined;
  readonly lateness: number;
  readonly idleTimeout: number | undefined;
  readonly maxAhead: number | undefined;
}

/**
 * What a checkpoint keeps. It passes a line only once the line's window has closed, but that window
 * may have later lines too. After a restart those must not make a second, partial result.
 */
interface SavedWindows {
  /** Windows that start before this have come out. JSON has null for a time before all others. */
  readonly closedBefore: number | null;
  /** What `openFrom` was at the line of the checkpoint. */
  readonly openFrom: number | null;
}

const FAULTS = {
  noTime: ["BAD_RECORD", "is not a number, ISO 8601 text or a log's time", undefined],
  late: [
    "OUT_OF_ORDER",
    "is too late for its window",
    "To wait longer, raise --lateness (lateness).",
  ],
  ahead: ["OUT_OF_ORDER", "is too far ahead", "To allow it, raise --max-ahead (maxAhead)."],
} as const;

/** Windows by the records' own time. */
export class EventWindows implements VerbLogic {
  readonly checkpointing: Checkpointing = {
    restore: (saved) => {
      const { key, state } = saved.claim(
        `windowed ${this.options.every} ${this.options.timeField}`,
      );
      this.stateKey = key;
      this.restore(Object(state) as Partial<SavedWindows>);
    },
    hold: (barrier) => this.hold(barrier),
  };
  /** By their start. Several are open for as long as late records may come. */
  private readonly windows = new Map<number, Window>();
  /** A record for a window that starts before this is late. */
  private openFrom = -Infinity;
  /** Windows that start before this came out before the restart. */
  private repeatedBefore = -Infinity;
  /** A record that is far ahead of those before it. The next one shows whether time has jumped. */
  private outlier: { readonly row: Row; readonly time: number } | undefined;
  private recordsSeen = 0;
  private stateKey = "";
  private readonly watermark = new Watermark();
  private readonly idle: IdleTimer | undefined;
  private readonly zone: Zone;

  constructor(
    private readonly options: EventTimeOptions,
    private readonly open: () => Window,
    private readonly context: VerbContext,
  ) {
    this.zone = findZone(context.settings.timeZone ?? "UTC") ?? UTC;
    const { idleTimeout } = options;
    if (idleTimeout !== undefined) this.idle = new IdleTimer(idleTimeout, context.host.wake);
  }

  row(row: Row): Outcome {
    const { timeField, timeUnit, maxAhead } = this.options;
    this.recordsSeen++;
    this.idle?.noteRecord();
    const time = millisecondsOf(row.get(timeField), timeUnit, this.zone);
    if (time === undefined) this.leaveOut(row, "noTime");
    else if (maxAhead === undefined) return this.add(row, time);
    else if (time > Date.now() + maxAhead) this.leaveOut(row, "ahead");
    else return this.addUnlessAhead(row, time, maxAhead);
  }

  *pause(): Work<Row> {
    for (const window of this.windows.values()) yield* window.feed(this.context.origin);
  }

  *tick(): Work<Row> {
    if (!this.idle?.hasRunOut()) return;
    yield* this.addOutlier();
    const ends = [...this.windows.keys()].map((start) => start + this.options.every);
    this.openFrom = ends.reduce((a, b) => Math.max(a, b), this.closedBefore);
    yield* this.closeBefore(this.openFrom);
  }

  /** `openFrom` stays, so that after a restart the rest of an open window can still come out. */
  *end(): Work<Row> {
    this.idle?.stop();
    yield* this.addOutlier();
    yield* this.closeBefore(Infinity);
  }

  async close(): Promise<void> {
    this.idle?.stop();
    await Promise.all([...this.windows.values()].map((window) => window.destroy()));
  }

  private get closedBefore(): number {
    return Math.max(this.openFrom, this.repeatedBefore);
  }

  private startOf(time: number): number {
    return Math.floor(time / this.options.every) * this.options.every;
  }

  private add(row: Row, time: number): Outcome {
    const start = this.startOf(time);
    if (start < this.openFrom) {
      this.leaveOut(row, "late");
      return;
    }
    const limit = this.startOf(
      this.watermark.advance(time, row.file?.backlogs) - this.options.lateness,
    );
    if (start >= this.repeatedBefore) {
      if (!this.windows.has(start)) this.windows.set(start, this.open());
      this.windows.get(start)?.add(row);
    }
    if (limit > this.openFrom) return this.closeBefore((this.openFrom = limit));
  }

  private *addUnlessAhead(row: Row, time: number, maxAhead: number): Work<Row> {
    if (this.outlier && time < this.outlier.time - maxAhead) {
      this.leaveOut(this.outlier.row, "ahead");
      this.outlier = undefined;
    }
    if (this.outlier) yield* this.addOutlier();
    const latest = Math.max(this.watermark.latest, this.openFrom);
    if (latest > -Infinity && time > latest + maxAhead) this.outlier = { row, time };
    else yield* this.add(row, time) ?? [];
  }

  private addOutlier(): Work<Row> {
    const { outlier } = this;
    this.outlier = undefined;
    return (outlier && this.add(outlier.row, outlier.time)) ?? [];
  }

  private *closeBefore(limit: number): Work<Row> {
    for (const [start, window] of [...this.windows].sort(([a], [b]) => a - b)) {
      if (start >= limit) break;
      yield* window.close(this.context.origin, isoText(start), isoText(start + this.options.every));
      this.windows.delete(start);
    }
  }

  private leaveOut(row: Row, fault: keyof typeof FAULTS): void {
    const [code, why, hint] = FAULTS[fault];
    const field = this.options.timeField;
    const text = row.getText(field);
    const cause =
      text === undefined ? `it has no field "${field}"` : `its time ${excerpt(text)} ${why}`;
    const details = { ...placeOf(row), field, text, hint, record: toPlainRecord(row) };
    const reason = `windowed: record ${row.nr} is left out, since ${cause}`;
    const error = new MillraceError(code, reason, details);
    if (!this.context.host.reportBadRecord(error)) this.context.warn(error);
  }

  private restore({ closedBefore, openFrom }: Partial<SavedWindows>): void {
    // A saved time far in the future came from a wrong timestamp, and made all later records late.
    // It is ignored, so that a restart clears it.
    if (typeof closedBefore !== "number" || closedBefore > Date.now() + CLOCK_SLACK_MS) return;
    this.repeatedBefore = closedBefore;
    if (typeof openFrom === "number") this.openFrom = openFrom;
  }

  private hold(barrier: Barrier): IsReleased {
    const { outlier, openFrom, recordsSeen } = this;
    const starts = [...this.windows.keys(), ...(outlier ? [this.startOf(outlier.time)] : [])];
    return () => {
      const isWaiting = outlier !== undefined && this.outlier === outlier;
      if (isWaiting || starts.some((start) => this.windows.has(start))) return false;
      const saved: SavedWindows = {
        closedBefore: this.closedBefore,
        // If nothing has come since, there is nothing to be repeated.
        openFrom: this.recordsSeen === recordsSeen ? this.openFrom : openFrom,
      };
      barrier.states.set(this.stateKey, saved);
      return true;
    };
  }
}
