// Decides what of a job goes to a cluster, and puts it in a form that other machines can run.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { ThreadOptions } from "../../command/thread-options.js";
import type { FileToRead } from "../../formats/read-files.js";
import { allowedUrl, isUrl, shownName } from "../../io/http/url.js";
import { checkInput, localPath } from "../../io/input.js";
import type { OptionBag } from "../../options/options.js";
import { memoryLimitOf } from "../../sorting/memory-limit.js";
import type { Settings } from "../../stream/settings.js";
import type { SplitStep } from "../../stream/splitting.js";
import type { Step } from "../../stream/step.js";
import { VerbStep } from "../../stream/verb-step.js";
import type { SplitJob } from "../coordinator.js";
import { divide, type Division, type Objection } from "../division.js";
import { partSizesOf } from "../part-sizes.js";
import type { InputToCut } from "../parts.js";
import { amended, type StepPlan } from "../plan.js";
import { isTiny, planInputs, SANDBOXED } from "../split-job.js";
import type { RunnableCluster, SharedJob } from "./cluster.js";
import { surveyFile, surveyInput } from "./file-state.js";

/** How many inputs are asked for their size at once. */
const SURVEYED_AT_ONCE = 16;

const staysForHost: Objection = ({ definition, options }) =>
  definition.readsHost?.(options) ? "reads ENV or asks about this machine" : undefined;

/**
 * A job on threads runs a tiny input on one thread. Float sums depend on the order of adding, so a
 * cluster gives the same ones only if it does not merge such an input either.
 */
const staysIfTiny: Objection = (step, kind) =>
  kind === "merge" ? "has too little input to be merged" : staysForHost(step, kind);

/** Gives the reason if the job cannot use the cluster. */
export function clusterJob(
  files: readonly FileToRead[],
  steps: readonly Step[],
  { on, partSize }: ThreadOptions & { readonly on: RunnableCluster },
  settings: Settings,
): SplitJob | string {
  if (settings.sandbox) return SANDBOXED;
  const sized = [];
  for (const { source, reader } of files) {
    const size = typeof source === "string" ? sizeOf(source, settings) : undefined;
    if (size === undefined) return "workers cannot read standard input or a pipe";
    sized.push({ name: source as string, size, reader });
  }
  if (sized.length === 0) return "it reads no files";
  const inputs = planInputs(sized, settings);
  if (typeof inputs === "string") return inputs;

  const divided = divide(steps, staysForHost);
  if (divided.split.length === 0) {
    const first = divided.placements.at(0);
    return first
      ? `${first.name} comes first, and ${first.note}`
      : "no verb of millrace comes first";
  }
  const isSmall =
    partSize === undefined && !inputs.some(({ name }) => isUrl(name)) && isTiny(inputs);
  const division = isSmall ? divide(steps, staysIfTiny) : divided;
  const sizes = partSizesOf(division, partSize, settings);
  return {
    inputs,
    division,
    sizes,
    openRunner: (host) => on.openRunner(sharedJobOf(division), sizes, host),
    remote: { survey: () => survey(inputs, settings), sendsWholeFile: isSmall },
  };
}

/** Gives nothing for a pipe or a device. The survey finds the size of a URL, and any missing file. */
function sizeOf(name: string, settings: Settings): number | undefined {
  if (isUrl(name)) {
    allowedUrl(name, settings);
    return 0;
  }
  try {
    const stats = statSync(localPath(name));
    return stats.isFile() || stats.isDirectory() ? stats.size : undefined;
  } catch {
    return 0;
  }
}

async function survey(inputs: readonly InputToCut[], settings: Settings): Promise<InputToCut[]> {
  for (const { name } of inputs) if (!isUrl(name)) await checkInput(name);
  const withState = async (input: InputToCut): Promise<InputToCut> => {
    const { size, ...shared } = await surveyInput(input.name, settings);
    const readerPlan = withoutEnvironment(input.readerPlan, settings);
    return { ...input, name: shownName(input.name), size, readerPlan, shared };
  };
  const surveyed: InputToCut[] = [];
  for (let at = 0; at < inputs.length; at += SURVEYED_AT_ONCE) {
    surveyed.push(...(await Promise.all(inputs.slice(at, at + SURVEYED_AT_ONCE).map(withState))));
  }
  return surveyed;
}

function sharedJobOf({ plan, split }: Division): SharedJob {
  const { verbs, last } = plan;
  return {
    plan: {
      ...plan,
      verbs: verbs.map((verb, at) => portable(verb, split[at])),
      last: last && { ...portable(last, split[verbs.length]), kind: last.kind },
    },
    verbFiles: split.flatMap((step) => Object.values(filesOf(step))).map(surveyFile),
    systemZone: new Intl.DateTimeFormat().resolvedOptions().timeZone,
  };
}

/** Settles what would otherwise depend on the worker's folder, environment or heap. */
function portable(plan: StepPlan, step: SplitStep): StepPlan {
  const { settings } = step.host;
  const changes = { options: filesOf(step), settings: { memoryLimit: memoryLimitOf(settings) } };
  return amended(withoutEnvironment(plan, settings), changes);
}

/** The option that names a file, if the step has one, with the file's absolute path. */
function filesOf(step: SplitStep): Record<string, string> {
  if (!(step instanceof VerbStep) || step.definition.fileOption === undefined) return {};
  const { fileOption } = step.definition;
  return { [fileOption]: resolve(localPath(step.options[fileOption] as string)) };
}

/** The environment may hold secrets, so nothing of it but `TZ` goes to the queue. */
function withoutEnvironment(plan: StepPlan, { env = process.env }: Settings): StepPlan {
  const settings: OptionBag = { env: { TZ: env.TZ } };
  return amended(plan, { settings });
}
