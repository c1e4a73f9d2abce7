// --time, --cpuprofile and --traceprofile.
import { writeFileSync } from "node:fs";
import type * as Inspector from "node:inspector/promises";
import type * as TraceEvents from "node:trace_events";
import type { CommandLine } from "../command/command-line.js";
import { ioError } from "../errors/io-error.js";
import { require } from "../packages.js";

export async function profiled(
  { time, cpuProfile, trace }: CommandLine["process"],
  work: () => Promise<void>,
): Promise<void> {
  if (trace) startTrace();
  await (cpuProfile === undefined ? work() : withCpuProfile(cpuProfile, work));
  if (time) note(`took ${process.uptime().toFixed(3)} seconds`);
}

/** Node writes the file as the process ends. */
function startTrace(): void {
  const { createTracing } = require("node:trace_events") as typeof TraceEvents;
  createTracing({ categories: ["v8", "node.fs.sync", "node.fs.async"] }).enable();
  note("tracing to node_trace.1.log, which chrome://tracing can show");
}

async function withCpuProfile(file: string, work: () => Promise<void>): Promise<void> {
  const { Session } = require("node:inspector/promises") as typeof Inspector;
  const session = new Session();
  session.connect();
  try {
    await session.post("Profiler.enable");
    await session.post("Profiler.start");
    await work();
    save(file, (await session.post("Profiler.stop")).profile);
  } finally {
    session.disconnect();
  }
  note(`wrote a CPU profile to ${file}, which Chrome's developer tools can show`);
}

function save(file: string, profile: object): void {
  try {
    writeFileSync(file, JSON.stringify(profile));
  } catch (cause) {
    throw ioError("write", file, cause);
  }
}

function note(text: string): void {
  process.stderr.write(`millrace: ${text}\n`);
}
