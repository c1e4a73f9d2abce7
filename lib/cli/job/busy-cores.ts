// V8 assumes that other cores are idle, and compiles and collects garbage on them freely. These
// flags hold for the whole process, so the command sets them and the library does not.
import type * as V8 from "node:v8";
import { require } from "../../packages.js";

/** Flags come and go with V8's releases. These were measured on that of Node 20. */
const MEASURED_RELEASE = "11.";

const FLAGS = [
  // A collection would wait for helper threads that have no core to run on.
  "--no-parallel-scavenge",
  // Code that runs once for each batch costs more to optimize than it can ever save.
  "--interrupt-budget=500000",
];

/** Other flags make V8 refuse its code caches, so threads that load after this start later. */
export function tuneForBusyCores(): void {
  if (!process.versions.v8.startsWith(MEASURED_RELEASE)) return;
  const { setFlagsFromString } = require("node:v8") as typeof V8;
  for (const flag of FLAGS) setFlagsFromString(flag);
}
