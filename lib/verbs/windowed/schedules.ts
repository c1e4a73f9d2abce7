// The three ways in which `windowed` opens and closes its windows.
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import { placeOf } from "../../records/origin.js";
import type { Row } from "../../records/row.js";
import type { Work } from "../../stream/step.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { findZone, UTC } from "../../time/zone.js";
import type { EpochUnit } from "../shared/epoch-units.js";
import { isoText, millisecondsOf } from "./event-time.js";
import type { Window } from "./window.js";

/** The longest delay that `setTimeout` takes. */
const LONGEST_DELAY = 2 ** 31 - 1;

export function byCount(count: number, open: () => Window, context: VerbContext): VerbLogic {
  let window: Window | undefined;
  let seen = 0;
  let first = 1;

  function* close(): Work<Row> {
    yield* window?.close(context.origin, first, seen) ?? [];
    window = undefined;
    first = seen + 1;
  }

  return {
    row(row) {
      (window ??= open()).add(row);
      return ++seen % count === 0 ? close() : undefined;
    },
    pause: () => window?.feed(context.origin),
    end: close,
    close: () => window?.destroy(),
  };
}

export function byClock(length: number, open: () => Window, context: VerbContext): VerbLogic {
  let window: Window | undefined;
  let start = 0;
  let timer: NodeJS.Timeout | undefined;

  function begin(): void {
    const now = Date.now();
    start = Math.max(start, now - (now % length));
    clearTimeout(timer);
    const delay = Math.min(start + length - now, LONGEST_DELAY);
    timer = setTimeout(() => {
      context.host.wake();
    }, delay);
    // Only records that are waiting are a reason to keep the process alive.
    if (!window) timer.unref();
  }

  function* close(): Work<Row> {
    yield* (window ??= open()).close(context.origin, isoText(start), isoText(start + length));
    window = undefined;
  }

  function* tick(): Work<Row> {
    if (Date.now() >= start + length) yield* close();
    begin();
  }

  function add(row: Row): void {
    if (!window) timer?.ref();
    (window ??= open()).add(row);
  }

  function* addToNext(row: Row): Work<Row> {
    yield* tick();
    add(row);
  }

  begin();
  return {
    row(row) {
      if (Date.now() >= start + length) return addToNext(row);
      add(row);
      return undefined;
    },
    tick,
    pause: () => window?.feed(context.origin),
    end: () => (window ? close() : undefined),
    close() {
      clearTimeout(timer);
      return window?.destroy();
    },
  };
}

interface EventTime {
  readonly timeField: string;
  readonly timeUnit: EpochUnit | undefined;
  readonly lateness: number;
}

export function byField(
  length: number,
  { timeField, timeUnit, lateness }: EventTime,
  open: () => Window,
  context: VerbContext,
): VerbLogic {
  /** By their start. Several are open for as long as late records may come. */
  const windows = new Map<number, Window>();
  /** Windows that start before this have closed. */
  let openFrom = -Infinity;
  const zone = findZone(context.settings.timeZone ?? "UTC") ?? UTC;
  const startOf = (time: number): number => Math.floor(time / length) * length;

  function* closeBefore(limit: number): Work<Row> {
    openFrom = limit;
    for (const [start, window] of [...windows].sort(([a], [b]) => a - b)) {
      if (start >= limit) break;
      yield* window.close(context.origin, isoText(start), isoText(start + length));
      windows.delete(start);
    }
  }

  function leaveOut(
    row: Row,
    code: "BAD_RECORD" | "OUT_OF_ORDER",
    why: string,
    hint?: string,
  ): void {
    const text = row.getText(timeField);
    const fault =
      text === undefined ? `it has no field "${timeField}"` : `its time ${excerpt(text)} ${why}`;
    const details = { ...placeOf(row), field: timeField, text, hint };
    const error = new MillraceError(
      code,
      `windowed: record ${row.nr} is left out, since ${fault}`,
      details,
    );
    if (!context.host.reportBadRecord(error)) context.warn(error);
  }

  return {
    row(row) {
      const time = millisecondsOf(row.get(timeField), timeUnit, zone);
      if (time === undefined) {
        leaveOut(row, "BAD_RECORD", "is not a number, ISO 8601 text or a log's time");
        return undefined;
      }
      const start = startOf(time);
      if (start < openFrom) {
        leaveOut(
          row,
          "OUT_OF_ORDER",
          "is too late for its window",
          "To wait longer, raise --lateness (lateness).",
        );
        return undefined;
      }
      if (!windows.has(start)) windows.set(start, open());
      windows.get(start)?.add(row);
      const limit = startOf(time - lateness);
      return limit > openFrom ? closeBefore(limit) : undefined;
    },
    *pause() {
      for (const window of windows.values()) yield* window.feed(context.origin);
    },
    end: () => closeBefore(Infinity),
    async close() {
      await Promise.all([...windows.values()].map((window) => window.destroy()));
    },
  };
}
