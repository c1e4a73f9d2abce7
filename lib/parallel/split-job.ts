// Decides whether a job is split, and into parts of what size.
import { accessSync, constants, statSync } from "node:fs";
import type * as Os from "node:os";
import type { FileToRead } from "../formats/read-files.js";
import { compressionOfName } from "../io/codecs/compression.js";
import { localPath } from "../io/input.js";
import { require } from "../packages.js";
import type { Settings } from "../stream/settings.js";
import type { Step } from "../stream/step.js";
import { MEGABYTE } from "../values/heap-size.js";
import type { SplitJob } from "./coordinator.js";
import { divide } from "./division.js";
import type { ThreadOptions } from "../command/thread-options.js";
import { partSizesOf } from "./part-sizes.js";
import type { InputToCut } from "./parts.js";
import { planOfReader } from "./plan.js";
import { ThreadRunner, type ThreadSetup } from "./threads/thread-runner.js";

/**
 * On two cores a second thread pays only from here on: it must compile all code again, and V8 was
 * using the other core to compile and to collect garbage. More cores share that cost.
 */
const BREAK_EVEN = 200 * MEGABYTE;
const LEAST_INPUT = 32 * MEGABYTE;

/** If the user names a number of threads, they are used from this size on. */
const LEAST_INPUT_IF_ASKED = MEGABYTE;

/** A compressed file stands for about this many times its size. */
const TYPICAL_RATIO = 5;

/**
 * A summary of a columnar file decodes few of its columns and makes no rows, so the file counts for
 * this share of its size.
 */
const SHARE_OF_COLUMNS = 1 / 10;

const TOO_SMALL = "the input is too small to repay threads";
export const SANDBOXED = "the limits of a sandbox hold for the job as a whole";

type SizedInput = Omit<InputToCut, "readerPlan">;

export type ThreadedOptions = ThreadOptions & Pick<ThreadSetup, "onWorkersReady">;

/** The input and the number of threads of a job that is worth splitting. */
export interface SplitInput {
  readonly inputs: readonly InputToCut[];
  readonly threads: number;
}

/** Gives the reason if the input is to be read by one thread. */
export function splitInputOf(
  files: readonly FileToRead[],
  steps: readonly Step[],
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
  // This comes first, so that a small job need not load node:os.
  if (partSize === undefined && isTiny(inputs, least)) return TOO_SMALL;
  const threads = asked ?? (require("node:os") as typeof Os).availableParallelism();
  if (threads === 1 && partSize === undefined) return "this machine has one core";
  const isChosen = asked !== undefined || partSize !== undefined;
  const breakEven = BREAK_EVEN / (threads - 1) / shareRead(inputs, steps);
  if (!isChosen && isTiny(inputs, breakEven)) return TOO_SMALL;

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

/**
 * Gives nothing for a file that cannot be read. The job then runs on one thread, which reports the
 * error.
 */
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

function shareRead(inputs: readonly SizedInput[], steps: readonly Step[]): number {
  const areColumns = inputs.every(
    ({ reader: { definition } }) => definition.format.binary && "fields" in definition.options,
  );
  return areColumns && divide(steps).plan.last?.kind === "merge" ? SHARE_OF_COLUMNS : 1;
}

function expansionOf(name: string): number {
  return compressionOfName(name) === "none" ? 1 : TYPICAL_RATIO;
}

/** Gives nothing if the job of reading these files through `steps` is better left to one thread. */
export function splitJob(
  files: readonly FileToRead[],
  steps: readonly Step[],
  options: ThreadedOptions,
  settings: Settings,
): SplitJob | undefined {
  const input = splitInputOf(files, steps, options, settings);
  if (typeof input === "string") return undefined;
  const division = divide(steps);
  const { inputs, threads } = input;
  if (division.split.length === 0 && !isOneCompressedFile(inputs)) return undefined;
  const { partSize, onWorkersReady } = options;
  const setup = { threads, awaitsWorkers: partSize !== undefined, onWorkersReady };
  return {
    inputs,
    division,
    sizes: partSizesOf(division, partSize, settings),
    openRunner: (host) => new ThreadRunner(division.plan, setup, host),
  };
}

function isOneCompressedFile(inputs: readonly InputToCut[]): boolean {
  const [{ name, reader }] = inputs;
  return inputs.length === 1 && (reader.options.compression ?? compressionOfName(name)) !== "none";
}
