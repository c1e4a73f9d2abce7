// Tells which steps of a job run on threads, and why the others do not.
import type { FileToRead } from "../formats/read-files.js";
import type { Settings } from "../stream/settings.js";
import type { Step } from "../stream/step.js";
import { clusterJob } from "./cluster/cluster-job.js";
import type { SplitJob } from "./coordinator.js";
import { divide } from "./division.js";
import { canBeCut } from "./row-groups.js";
import type { SplitOptions } from "./source.js";
import { splitInputOf } from "./split-job.js";
import { hasParts, NOT_CUT } from "./split-source.js";

export async function describePlan(
  files: readonly FileToRead[],
  steps: readonly Step[],
  options: SplitOptions,
  settings: Settings,
): Promise<string> {
  const { on } = options;
  if (!on) return describeThreads(files, steps, options, settings);
  const job = clusterJob(files, steps, { ...options, on }, settings);
  const reason = typeof job === "string" ? job : await whyNotCut(job, settings);
  if (typeof job !== "string" && reason === undefined) return describeCluster(job, on.queue);
  const here = await describeThreads(files, steps, options, settings);
  return `The cluster is not used, since ${reason ?? ""}.\n${here}`;
}

async function whyNotCut(job: SplitJob, settings: Settings): Promise<string | undefined> {
  return (await hasParts(job, settings)) ? undefined : NOT_CUT;
}

function describeCluster({ inputs, division }: SplitJob, queue: string): string {
  const rows = division.placements.map(({ name, isSplit, note }) => [
    name,
    isSplit ? "in workers " : "coordinator",
    note,
  ]);
  const { name } = inputs[0].reader.definition.format;
  rows.unshift([`read ${name}`, "in workers ", "from a shared folder or a URL"]);
  return table(`The job runs on the workers of ${queue}.`, rows);
}

async function describeThreads(
  files: readonly FileToRead[],
  steps: readonly Step[],
  options: SplitOptions,
  settings: Settings,
): Promise<string> {
  const input = splitInputOf(files, steps, options, settings);
  const { placements, split } = divide(steps);
  const rows = placements.map(({ name, isSplit, note }) => [
    name,
    isSplit ? "on threads" : "one thread",
    note,
  ]);
  let heading = "The job runs on one thread, since its first step cannot be split.";
  if (typeof input === "string") {
    heading = `The job runs on one thread, since ${input}. Otherwise its plan would be:`;
  } else if (split.length > 0) {
    heading = `The job runs on ${input.threads} threads.`;
    const [{ name, reader }] = input.inputs;
    const isCut = await canBeCut(name, reader, settings);
    const note = isCut ? "files are cut in parts" : "each file is read whole, beside the others";
    if (!isCut && input.inputs.length === 1) {
      heading =
        "The job runs on one thread, since its file cannot be cut. With more files it would be:";
    }
    rows.unshift([`read ${reader.definition.format.name}`, "on threads", note]);
  }
  return table(heading, rows);
}

function table(heading: string, rows: readonly string[][]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  const lines = rows.map(([name, ...rest]) => `  ${[name.padEnd(width), ...rest].join("  ")}\n`);
  return `${heading}\n${lines.join("")}`;
}
