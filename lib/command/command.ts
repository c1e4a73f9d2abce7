import { badOption } from "../errors/millrace-error.js";
import { InputsStep } from "../formats/core/reading/inputs-step.js";
import { notAllowed, parseUnder } from "../sandbox/gate.js";
import { splitSettings } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { ByteTransform } from "../stream/streams.js";
import { type CommandLine, parseCommandLine } from "./command-line.js";
import { DeferredSteps } from "./deferred-steps.js";
import { type ChainOptions, extensionsIn } from "./extensions.js";
import { readerOf, stepsAfterReader } from "./job-steps.js";
import { toWords, withScriptFile } from "./words.js";

/** Stands in for the reader when no input is wanted. */
const NO_INPUT: Step = { isSatisfied: true, write: () => [], end: () => [] };

/**
 * A command line without input files, such as `--icsv --ojson sort -nr x`, as one stream of bytes.
 * A string is split into words as a shell would, with nothing expanded; an array is taken word for
 * word. It reads neither .mlrrc nor the `MLR_` variables.
 */
export function command(words: string | readonly string[], options?: ChainOptions): ByteTransform {
  return prepareCommand(words, options).makeStage();
}

/**
 * Reads a command line once. The stages that are made of it share one file of rejects. `makeStage`
 * takes the name that the output will get, which decides between the variants of a format.
 */
export function prepareCommand(
  words: string | readonly string[],
  options?: ChainOptions,
): { line: CommandLine; makeStage: (outputName?: string) => ByteTransform } {
  const { verbs, forPrograms } = extensionsIn("command", options);
  const { sandbox } = splitSettings("command", options).settings;
  const line = parseUnder(sandbox, () =>
    parseCommandLine(withScriptFile(toWords(words)), { verbs }),
  );
  refuseWhatNeedsAProcess(line);
  if (sandbox) refuseHostFlags(line);
  // The flag --sandbox must not replace the limits that the program has set.
  const { settings } = splitSettings("command", {
    ...options,
    ...line.settings,
    ...(sandbox && { sandbox }),
  });
  const stepsFor = (line: CommandLine, host: Host): Step[] => {
    const reader = line.job.noInput ? undefined : readerOf(line);
    if (reader?.auto) {
      const after = new DeferredSteps(line, host, forPrograms);
      return [new InputsStep(after.listenTo(reader), host), after];
    }
    const first = reader ? new InputsStep(reader, host) : NO_INPUT;
    return [first, ...stepsAfterReader(line, host, forPrograms)];
  };
  const makeStage = (outputName?: string): ByteTransform => {
    const steps = (host: Host): Step[] => stepsFor({ ...line, outputName }, host);
    return new Stage({ from: "bytes", to: "bytes", settings, steps });
  };
  return { line, makeStage };
}

function refuseWhatNeedsAProcess({ job, process }: CommandLine): void {
  if (job.files.length > 0) {
    throw badOption(
      `command: it reads what is piped in, and cannot take the file "${job.files[0]}"`,
    );
  }
  const refused = Object.entries({
    "-I": job.inPlace,
    "--follow": job.follow,
    "--show-plan": job.showPlan,
    "--show-code": job.showCode,
    "--cluster": job.cluster !== undefined,
    "--output-dir": job.outputDir !== undefined,
    "--profile": process.profile !== undefined,
    "--time": process.time,
    "--cpuprofile": process.cpuProfile !== undefined,
    "--traceprofile": process.trace,
  }).find(([, isGiven]) => isGiven);
  if (refused) throw badOption(`command: ${refused[0]} works only in the millrace command`);
}

/** Memory and standard error belong to the program, not to whoever wrote the command line. */
function refuseHostFlags({ job, settings }: CommandLine): void {
  if (settings.memoryLimit !== undefined) throw notAllowed("--memory-limit");
  if (job.reportEvery !== undefined) throw notAllowed("--nr-progress-mod");
}
