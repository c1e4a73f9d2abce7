// Decides whether a job is split, and into parts of what size.
import { accessSync, constants, statSync } from "node:fs";
import type * as Os from "node:os";
import type * as V8 from "node:v8";
import { WriterStep } from "../formats/core/writing/writer-step.js";
import type { FileToRead } from "../formats/read-files.js";
import { compressionOfName } from "../io/codecs/compression.js";
import { localPath } from "../io/input.js";
import { require } from "../packages.js";
import type { Settings } from "../stream/settings.js";
import type { Step } from "../stream/step.js";
import type { SplitJob } from "./coordinator.js";
import { divide, type Division } from "./division.js";
import type { ThreadOptions } from "../command/thread-options.js";
import type { InputToCut, PartSizes } from "./parts.js";
import { planOfReader } from "./plan.js";
import { ThreadRunner } from "./threads/thread-runner.js";

const MEGABYTE = 1 << 20;

/**
 * On two cores a second thread pays only from here on: it must compile all code again, and V8 was
 * using the other core to compile and to collect garbage. More cores share that cost.
 */
const BREAK_EVEN = 200 * MEGABYTE;
const LEAST_INPUT = 32 * MEGABYTE;

/** Whoever names a number of threads gets them for less. */
const LEAST_INPUT_IF_ASKED = MEGABYTE;

/** A compressed file stands for about this many times its size. */
const TYPICAL_RATIO = 5;

/** A reader makes a batch of this much text. */
const BATCH_BYTES = 1 << 16;

const TOO_SMALL = "the input is too small to repay threads";
export const SANDBOXED = "the limits of a sandbox hold for the job as a whole";

type SizedInput = Omit<InputToCut, "readerPlan">;

/** The input and the number of threads of a job that is worth splitting. */
export interface SplitInput {
  readonly inputs: readonly InputToCut[];
  readonly threads: number;
}

/** Gives the reason if the input is to be read by one thread. */
export function splitInputOf(
  files: readonly FileToRead[],
  { threads: asked, partSize }: ThreadOptions,
  settings: Settings,
): SplitInput | string {
  if (asked === 1 && partSize === undefined) return "one thread was asked for";
  if (settings.sandbox) return SANDBOXED;
  const sizes = files.map(({ source }) =>
    typeof source === "string" ? sizeOf(source) : undefined,
  );
  if (files.length === 0 || sizes.includes(undefined)) return "the input is not in regular files";

  const inputs = files.map(({ source, reader }, at) => {
    return { name: source as string, size: sizes[at] ?? 0, reader };
  });
  const least = asked === undefined ? LEAST_INPUT : LEAST_INPUT_IF_ASKED;
  if (partSize === undefined && isTiny(inputs, least)) {
    return TOO_SMALL;
  }
  const threads = asked ?? (require("node:os") as typeof Os).availableParallelism();
  if (threads === 1 && partSize === undefined) return "this machine has one core";
  const isChosen = asked !== undefined || partSize !== undefined;
  if (!isChosen && isTiny(inputs, BREAK_EVEN / (threads - 1))) return TOO_SMALL;

  const planned = planInputs(inputs, settings);
  return typeof planned === "string" ? planned : { inputs: planned, threads };
}

export function isTiny(inputs: readonly SizedInput[], least = LEAST_INPUT_IF_ASKED): boolean {
  return inputs.reduce((sum, { name, size }) => sum + size * expansionOf(name), 0) < least;
}

/** Gives the reason if a worker could not read the inputs. */
export function planInputs(
  inputs: readonly SizedInput[],
  settings: Settings,
): InputToCut[] | string {
  const planned: InputToCut[] = [];
  for (const input of inputs) {
    const { prepipe, prepipex, passComments } = input.reader.options;
    if (prepipe ?? prepipex) return "the input comes from a prepipe";
    if (passComments !== undefined) return "comments are printed among the records";
    const readerPlan = planOfReader(input.reader, settings);
    if (!readerPlan) return "an option of the reader is not plain data";
    planned.push({ ...input, readerPlan });
  }
  return planned;
}

/** One thread reports a file that cannot be read. */
function sizeOf(name: string): number | undefined {
  try {
    const path = localPath(name);
    accessSync(path, constants.R_OK);
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    return undefined;
  }
}

function expansionOf(name: string): number {
  return compressionOfName(name) === "none" ? 1 : TYPICAL_RATIO;
}

/** Gives nothing if the job of reading these files through `steps` is better left to one thread. */
export function splitJob(
  files: readonly FileToRead[],
  steps: readonly Step[],
  options: ThreadOptions,
  settings: Settings,
): SplitJob | undefined {
  const input = whyTypesNeedOneThread(files, steps) ?? splitInputOf(files, options, settings);
  if (typeof input === "string") return undefined;
  const division = divide(steps);
  const { inputs, threads } = input;
  if (division.split.length === 0 && !isOneCompressedFile(inputs)) return undefined;
  const { partSize } = options;
  return {
    inputs,
    division,
    ...cutsOf(division, partSize, settings),
    openRunner: (host) =>
      new ThreadRunner(division.plan, { threads, awaitsWorkers: partSize !== undefined }, host),
  };
}

/** Rows that pass between threads keep the types of their columns only under the same names. */
export function whyTypesNeedOneThread(
  files: readonly FileToRead[],
  steps: readonly Step[],
): string | undefined {
  const last = steps.at(-1);
  const writesTypes = last instanceof WriterStep && last.writer.definition.format.binary;
  if (!writesTypes || !files.some(({ reader }) => reader.definition.format.binary)) {
    return undefined;
  }
  const kind = divide(steps).plan.last?.kind;
  return kind === "merge" ? undefined : "the writer keeps the types of the input's columns";
}

/** Threads and clusters cut alike, which gives them the same float sums. */
export function cutsOf(
  division: Division,
  partSize: number | undefined,
  settings: Settings,
): Pick<SplitJob, "sizes" | "batchesPerSegment"> {
  const memoryLimit = division.split.at(-1)?.host.settings.memoryLimit ?? settings.memoryLimit;
  const sizes = partSize ? { least: partSize, most: partSize } : sizesFor(division, memoryLimit);
  // The spare ones take the odd batches at the edges of a part.
  return { sizes, batchesPerSegment: Math.ceil(sizes.most / BATCH_BYTES) + 8 };
}

function isOneCompressedFile(inputs: readonly InputToCut[]): boolean {
  const [{ name, reader }] = inputs;
  return inputs.length === 1 && (reader.options.compression ?? compressionOfName(name)) !== "none";
}

/** Records and bytes wait in memory for their turn, while each partial result costs a merge. */
function sizesFor({ plan }: Division, memoryLimit: number | undefined): PartSizes {
  if (plan.stagingFolder !== undefined) return { least: 8 * MEGABYTE, most: 32 * MEGABYTE };
  const isSummed = plan.last?.kind === "merge" || plan.last?.kind === "reduce";
  if (!isSummed) return { least: MEGABYTE, most: 4 * MEGABYTE };
  const heap = (require("node:v8") as typeof V8).getHeapStatistics().heap_size_limit;
  const affordable = Math.floor((memoryLimit ?? heap / 2) / 32 / MEGABYTE);
  const most = Math.min(Math.max(affordable, 1), 32) * MEGABYTE;
  return { least: Math.min(most, 4 * MEGABYTE), most };
}
