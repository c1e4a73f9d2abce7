import { type CommandLine, parseCommandLine } from "../command/command-line.js";
import { withScriptFile } from "../command/words.js";
import type { Configurable } from "../options/options.js";
import { notAllowed } from "../sandbox/gate.js";
import { type Settings, splitSettings } from "../stream/settings.js";
import { colorsFromEnvironment, settingsFromEnvironment } from "./environment.js";
import { defaultFlags } from "./mlrrc.js";
import { reportWarning } from "./report.js";

/** A command line, together with .mlrrc and the environment. */
export interface Invocation {
  readonly line: CommandLine;
  readonly settings: Settings;
}

/** `tool` takes the place of verbs, as the REPL does. */
export function readInvocation(given: readonly string[], tool?: Configurable): Invocation {
  const words = tool ? given : withScriptFile(given);
  // The words are parsed twice: first to learn from --norc and --profile which defaults apply, then
  // again after those defaults, so that the words override them.
  const alone = parseCommandLine(words, { tool });
  const defaults = defaultFlags(alone.process);
  const line = defaults.length > 0 ? parseCommandLine(words, { tool, defaults }) : alone;

  const { settings } = splitSettings("main flags", {
    ...settingsFromEnvironment(),
    onWarning: reportWarning,
    ...line.settings,
  });
  if (settings.sandbox) refuseOwnFiles(line);
  const colors = { ...colorsFromEnvironment(), ...line.colors };
  return { line: { ...line, colors }, settings };
}

/** The command itself opens the files of these flags, and does so outside any stage. */
function refuseOwnFiles({ job, process, following }: CommandLine): void {
  const refused = Object.entries({
    "-I": job.inPlace,
    "--output-dir": job.outputDir !== undefined,
    "--load": job.load.length > 0,
    "--checkpoint": following.checkpoint !== undefined,
    "--cpuprofile": process.cpuProfile !== undefined,
    "--traceprofile": process.trace,
  }).find(([, isGiven]) => isGiven);
  if (refused) throw notAllowed(refused[0]);
}
