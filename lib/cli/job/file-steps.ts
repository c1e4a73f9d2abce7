// The steps of a job that reads files, on one thread or several.
import { EventEmitter } from "node:events";
import type { CommandLine } from "../../command/command-line.js";
import { DeferredSteps } from "../../command/deferred-steps.js";
import { stepsAfterReader } from "../../command/job-steps.js";
import { FilesStep, type FileToRead } from "../../formats/read-files.js";
import { writeToFolder } from "../../parallel/output-dir/output-dir-step.js";
import { describePlan } from "../../parallel/show-plan.js";
import { planSource } from "../../parallel/source.js";
import { createHost } from "../../stream/host.js";
import type { Host, Step } from "../../stream/step.js";
import { Steps } from "../../stream/steps.js";
import { splitOptionsOf } from "./cluster.js";
import type { Invocation } from "../invocation.js";
import type { Meter } from "./progress.js";
import { writeOut } from "../standard-output.js";
import { tuneForBusyCores } from "./busy-cores.js";

/** `amend` gets the steps that end in the writer, which under `--auto` may be made late. */
export function fileSteps(
  files: readonly FileToRead[],
  line: CommandLine,
  host: Host,
  meter: Meter,
  amend = (steps: Step[]): Step[] => steps,
): Step[] {
  const deferred = files.at(0)?.reader.auto && new DeferredSteps(line, host, {}, amend);
  const reader = new FilesStep(
    files.map((file) => ({
      ...file,
      reader: deferred?.listenTo(file.reader) ?? file.reader,
      isOwn: true,
    })),
    host,
  );
  const after = deferred ? [deferred] : stepsAfterReader(line, host);
  if (line.job.outputDir !== undefined) writeToFolder(after, line.job.outputDir);
  const options = { ...splitOptionsOf(line), onWorkersReady: tuneForBusyCores };
  const { moved, open } = planSource(files, after, options, host.settings);
  const source = open(host) ?? reader;
  meter.watch(source);
  return amend([source, ...after.slice(moved.length)]);
}

/** Prints the plan of a job, and does not run it. */
export async function showPlan(
  files: readonly FileToRead[],
  { line, settings }: Invocation,
): Promise<void> {
  const services = { printsInline: true, wake: () => undefined, inputName: () => undefined };
  const steps = stepsAfterReader(line, createHost(new EventEmitter(), settings, services));
  try {
    if (line.job.outputDir !== undefined) writeToFolder(steps, line.job.outputDir);
    await writeOut([await describePlan(files, steps, splitOptionsOf(line), settings)]);
  } finally {
    await new Steps(steps).close();
  }
}
