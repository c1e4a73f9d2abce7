// Runs what a command line asks for.
import { pipelineCode } from "../../command/code/pipeline-code.js";
import type { CommandLine } from "../../command/command-line.js";
import { readerOf } from "../../command/job-steps.js";
import { badOption } from "../../errors/millrace-error.js";
import { cannotFollowWithAuto } from "../../formats/auto/request.js";
import type { ReaderChoice } from "../../formats/core/reading/reader.js";
import { localPaths } from "../../io/input.js";
import { parseUnder } from "../../sandbox/gate.js";
import { STANDARD_INPUT_PATH } from "../../stream/pipes.js";
import { Stage } from "../../stream/stage.js";
import type { Host, Step } from "../../stream/step.js";
import { fileSteps, showPlan } from "./file-steps.js";
import { runFollowing } from "./following.js";
import { withGuesses } from "./guessing.js";
import { runInPlace } from "../in-place/in-place.js";
import type { Invocation } from "../invocation.js";
import { Meter, withProgressBar } from "./progress.js";
import { reportWarning } from "../report.js";
import { closeOnSignal } from "./signals.js";
import { standardInput } from "../standard-input.js";
import { writeOut } from "../standard-output.js";
import { guardTerminal } from "./terminal-guard.js";

export async function runJob(invocation: Invocation): Promise<void> {
  const { line } = invocation;
  refuseClashes(line);
  const reader = readerOf(line);
  // Skipped records are usually summed up at the end. Each gets its own warning if the user did not
  // ask for skipping, or if the job has no end.
  const skipsByDefault = reader.definition.options.skipBadRecords.default === true;
  const warnsOfEach = (skipsByDefault || line.job.follow) && !reader.options.rejects;
  const settings = { ...invocation.settings, onBadRecord: warnsOfEach ? reportWarning : undefined };

  if (line.job.showCode) {
    await showCode(invocation, reader);
  } else if (line.job.follow && !line.job.showPlan) {
    if (reader.auto) throw cannotFollowWithAuto();
    await runFollowing({ line, settings }, reader);
  } else if (line.job.inPlace && !line.job.showPlan) {
    await runInPlace({ line, settings }, reader);
  } else {
    await runToStandardOutput({ line, settings }, reader);
  }
}

function refuseClashes({ job }: CommandLine): void {
  if (job.follow && job.cluster !== undefined) {
    throw badOption("--follow cannot be used with --cluster");
  }
  if (job.outputDir !== undefined && (job.follow || job.inPlace)) {
    throw badOption(`${job.follow ? "--follow" : "-I"} cannot be used with --output-dir`);
  }
}

/** Under --auto the first file is sampled, since the output has its format. */
async function showCode(invocation: Invocation, reader: ReaderChoice): Promise<void> {
  const first = invocation.line.job.files.slice(0, 1).map((source) => ({ source, reader }));
  const { line } = await withGuesses(first, invocation);
  await writeOut([parseUnder(invocation.settings.sandbox, () => pipelineCode(line))]);
}

async function runToStandardOutput(invocation: Invocation, reader: ReaderChoice): Promise<void> {
  const { settings } = invocation;
  const { noInput, files } = invocation.line.job;
  const sources = noInput ? [] : files.length > 0 ? files : [standardInput()];
  const { files: toRead, line } = await withGuesses(
    sources.map((source) => ({ source, reader })),
    invocation,
  );
  if (line.job.showPlan) return showPlan(toRead, { line, settings });
  const paths = localPaths(
    sources.map((source) => (typeof source === "string" ? source : STANDARD_INPUT_PATH)),
  );
  const meter = new Meter();
  const steps = (host: Host): Step[] => fileSteps(toRead, line, host, meter, guardTerminal);
  const stage = new Stage({
    from: "nothing",
    to: "bytes",
    settings,
    printsInline: true,
    paths,
    steps,
  });
  // Such a job has things outside the process to tidy up on a signal, and prints little or nothing
  // for a long time.
  const hasOutsideState = line.job.cluster !== undefined || line.job.outputDir !== undefined;
  const write = (): Promise<void> =>
    hasOutsideState ? closeOnSignal(stage, () => writeOut(stage)) : writeOut(stage);
  const showsProgress = !noInput && files.length > 0 && (hasOutsideState || !process.stdout.isTTY);
  await (showsProgress ? withProgressBar(meter, write) : write());
}
