import type { EventEmitter } from "node:events";
import type { MillraceError } from "../errors/millrace-error.js";
import { reportWarning } from "./host.js";

/**
 * Makes `target`, such as the stream of `flow`, emit the warnings and bad records of its inner
 * streams.
 */
export function forwardReports(streams: readonly EventEmitter[], target: EventEmitter): void {
  const others = streams.filter((stream) => stream !== target);
  for (const stream of others) {
    stream.on("warning", (warning: MillraceError) => {
      const isHeard = stream.listenerCount("warning") > 1;
      if (isHeard) target.emit("warning", warning);
      else reportWarning(target, warning);
    });
  }

  // Some readers turn a bad record into a warning if nobody listens for `badRecord`. A listener
  // here would silence that, so it is added only once the target has one.
  const forwardBadRecords = (event: string): void => {
    if (event !== "badRecord") return;
    target.off("newListener", forwardBadRecords);
    for (const stream of others) {
      stream.on("badRecord", (error: MillraceError) => target.emit("badRecord", error));
    }
  };
  target.on("newListener", forwardBadRecords);
  if (target.listenerCount("badRecord") > 0) forwardBadRecords("badRecord");
}
