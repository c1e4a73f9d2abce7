// Windows by the number of records, and by the clock.
import type { Row } from "../../records/row.js";
import type { Checkpointing } from "../../stream/barriers/barrier.js";
import type { Work } from "../../stream/step.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { timerDelay } from "../../time/timers.js";
import { isoText } from "./event-time.js";
import type { Window } from "./window.js";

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
    checkpointing: waitingFor(() => window),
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
    const delay = timerDelay(start + length - now);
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
    checkpointing: waitingFor(() => window),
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

/** A barrier waits until the window that is open when it comes has closed. */
function waitingFor(openWindow: () => Window | undefined): Checkpointing {
  return {
    hold() {
      const held = openWindow();
      return held && (() => openWindow() !== held);
    },
  };
}
