// The present time.
import { float, int } from "../../values/numbers.js";
import type { FunctionDefinition } from "./definition.js";

/**
 * `performance.now` has microseconds, but does not follow when the system's clock is set. It is
 * used only while it agrees with `Date.now`.
 */
function millisecondsNow(): number {
  const coarse = Date.now();
  const fine = performance.timeOrigin + performance.now();
  return Math.abs(fine - coarse) < 2 ? fine : coarse;
}

export const clockFunctions: FunctionDefinition[] = [
  {
    name: "systime",
    class: "time",
    arity: 0,
    help: "The present time, in seconds since the epoch, as a float.",
    examples: [["systime() > 1700000000", "true"]],
    call: () => float(Math.round(millisecondsNow() * 1e3) / 1e6),
  },
  {
    name: "systimeint",
    class: "time",
    arity: 0,
    help: "The present time, in whole seconds since the epoch.",
    examples: [["typeof(systimeint())", '"int"']],
    call: () => Math.floor(millisecondsNow() / 1e3),
  },
  {
    name: "sysntime",
    class: "time",
    arity: 0,
    help: "The present time, in nanoseconds since the epoch, as an int.",
    examples: [["typeof(sysntime())", '"int"']],
    call: () => int(BigInt(Math.round(millisecondsNow() * 1e3)) * 1000n),
  },
  {
    name: "uptime",
    class: "time",
    arity: 0,
    help: "The seconds since the process started, as a float.",
    examples: [["uptime() > 0", "true"]],
    call: () => float(process.uptime()),
  },
  {
    name: "upntime",
    class: "time",
    arity: 0,
    help: "The nanoseconds since the process started, as an int.",
    examples: [["typeof(upntime())", '"int"']],
    call: () => int(BigInt(Math.round(process.uptime() * 1e9))),
  },
];
