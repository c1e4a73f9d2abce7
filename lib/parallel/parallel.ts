// The library's way to all cores.
import { type Duplex, pipeline, type Readable } from "node:stream";
import { chain } from "../command/chain.js";
import { threadOptions } from "../command/thread-options.js";
import { badOption } from "../errors/millrace-error.js";
import type { ReadOptions } from "../formats/choice.js";
import { WriterStep } from "../formats/core/writing/writer-step.js";
import { checkFilesAllowed, FilesStep, filesToRead } from "../formats/read-files.js";
import { localPaths } from "../io/input.js";
import * as type from "../options/option-types.js";
import {
  bagOf,
  checkOptions,
  type Given,
  type OptionTable,
  type OptionType,
  pickOptions,
} from "../options/options.js";
import type { PlainRecord } from "../records/plain-values.js";
import type { Known, OutputOf } from "../stream/flow/stage-types.js";
import { forwardReports } from "../stream/forward-reports.js";
import { settingOptions, splitSettings, type StageOptions } from "../stream/settings.js";
import { isDuplex } from "../stream/stage-maker.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { RecordSource } from "../stream/streams.js";
import { type Cluster, isRunnable, type RunnableCluster } from "./cluster/cluster.js";
import { OutputDirStep, writeToFolder } from "./output-dir/output-dir-step.js";
import { planSource } from "./source.js";

const clusterType: OptionType<Cluster, RunnableCluster> = {
  ...type.programValue("a cluster", isRunnable),
  check(value) {
    if (isRunnable(value)) return value;
    // The value is not shown, since it may be a URL with a password.
    throw badOption('must be what cluster({ url }) from "millrace/bullmq" gives');
  },
};

const parallelOptions = {
  ...threadOptions,
  on: {
    type: clusterType,
    help: "The cluster whose workers take the place of threads.",
  },
} satisfies OptionTable;

/** The options of `parallel`: those of `readFiles`, and these. */
export type ParallelOptions = ReadOptions & Given<typeof parallelOptions> & StageOptions;

/**
 * Reads files and runs fresh `stages` on several threads, with the result of one. It gives what the
 * last stage gives: records, or bytes after a writer.
 */
export function parallel<Last extends NodeJS.ReadWriteStream>(
  paths: string | URL | readonly (string | URL)[],
  stages: readonly [...NodeJS.ReadWriteStream[], Last],
  options?: ParallelOptions,
): RecordSource<Known<OutputOf<Last>>>;
/**
 * Reads files and runs `stages` on several threads, with the result of one. The stages are verbs in
 * Miller's syntax, or an array of fresh ones. `R` is the type of the records.
 */
export function parallel<R = PlainRecord>(
  paths: string | URL | readonly (string | URL)[],
  stages: string | readonly string[] | readonly NodeJS.ReadWriteStream[],
  options?: ParallelOptions,
): RecordSource<R>;
export function parallel(paths: unknown, given: unknown, options?: object): Readable {
  const { onWarning, onBadRecord, ...bag } = bagOf("parallel", options);
  const listeners = splitSettings("parallel", { onWarning, onBadRecord }).settings;
  const { settings, rest } = splitSettings("parallel", bag);
  const { threads, partSize, outputDir, on, ...readOptions } = rest;
  const threading = checkOptions(
    { name: "parallel", options: parallelOptions },
    { threads, partSize, outputDir, on },
  );
  const files = filesToRead("parallel", paths, readOptions);
  checkFilesAllowed(files, settings.sandbox);
  const stages = stagesOf(given, pickOptions(settingOptions, bag));

  if (threading.outputDir !== undefined) {
    writeToFolder(Stage.stepsOf(stages.at(-1) ?? {}), threading.outputDir);
  }

  // The steps are made first, since they decide whether the source gives records or bytes.
  const leading = leadingSteps(stages);
  const { moved, open } = planSource(files, leading.flat(), threading, settings);
  const last = moved.at(-1);
  const source = new Stage({
    from: "nothing",
    to: last instanceof WriterStep || last instanceof OutputDirStep ? "bytes" : "records",
    settings,
    paths: localPaths(files.map(({ source }) => source)),
    steps: (host: Host): Step[] => [open(host) ?? new FilesStep(files, host)],
  });
  const emptied = stages.slice(0, removeSteps(leading, moved.length));
  for (const stage of emptied) {
    // Its own signal may still abort it.
    stage.on("error", (error) => source.destroy(error));
    source.once("close", () => stage.destroy());
  }

  const remaining = stages.slice(emptied.length);
  const result = remaining.at(-1) ?? source;
  // Every error also destroys the last stream, which is where the caller sees it.
  if (remaining.length > 0) pipeline([source, ...remaining], () => undefined);
  forwardReports([source, ...stages], result);
  if (listeners.onWarning) result.on("warning", listeners.onWarning);
  if (listeners.onBadRecord) result.on("badRecord", listeners.onBadRecord);
  return result;
}

function stagesOf(given: unknown, settings: StageOptions): Duplex[] {
  const list: unknown[] = [given].flat();
  if (list.length > 0 && list.every((word) => typeof word === "string")) {
    return [chain(given as string | string[], settings)];
  }
  if (!Array.isArray(given) || !list.every(isDuplex)) {
    throw badOption(
      "parallel: the stages must be an array of stages, or verbs in Miller's syntax",
      "Call each stage's function, as in [cat()].",
    );
  }
  if (list.some((stage) => stage.writableEnded || stage.destroyed)) {
    throw badOption("parallel: each stage can be used only once");
  }
  return list;
}

/** The steps of each stage, up to the first that is not millrace's own. */
function leadingSteps(stages: readonly Duplex[]): Step[][] {
  const each = stages.map((stage) => Stage.stepsOf(stage));
  const end = each.indexOf(undefined);
  return each.slice(0, end < 0 ? undefined : end) as Step[][];
}

/** Takes the first steps out of their stages, and gives the number of stages that are left empty. */
function removeSteps(stages: readonly Step[][], count: number): number {
  let left = count;
  for (const steps of stages) left -= steps.splice(0, left).length;
  return stages.filter((steps) => steps.length === 0).length;
}
