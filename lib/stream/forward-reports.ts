import type { EventEmitter } from "node:events";
import type { MillraceError } from "../errors/millrace-error.js";
import { reportWarning } from "./host.js";

/** Lets one stream, which stands for several, emit their warnings and bad records. */
export function forwardReports(streams: readonly EventEmitter[], target: EventEmitter): void {
  const others = streams.filter((stream) => stream !== target);
  for (const stream of others) {
    stream.on("warning", (warning: MillraceError) => {
      const isHeard = stream.listenerCount("warning") > 1;
      if (isHeard) target.emit("warning", warning);
      else reportWarning(target, warning);
    });
  }

  // Some readers warn of the bad records that nobody listens for, so this listens only if asked to.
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
