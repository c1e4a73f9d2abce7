import { type CommandLine, parseCommandLine } from "../command/command-line.js";
import { withScriptFile } from "../command/words.js";
import type { Configurable } from "../options/options.js";
import { parseUnder } from "../sandbox/gate.js";
import { type Settings, splitSettings } from "../stream/settings.js";
import { checkOwnFlags, confinement } from "./confinement.js";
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
  const sandbox = confinement();
  const line = parseUnder(sandbox, () => parseWithDefaults(given, tool, sandbox !== undefined));
  const { settings } = splitSettings("main flags", {
    ...settingsFromEnvironment(),
    onWarning: reportWarning,
    ...line.settings,
    ...(sandbox && { sandbox }),
  });
  if (settings.sandbox) checkOwnFlags(line, settings.sandbox);
  const colors = { ...colorsFromEnvironment(), ...line.colors };
  return { line: { ...line, colors }, settings };
}

/** A confined command reads no .mlrrc, since most of them lie outside its folder. */
function parseWithDefaults(
  given: readonly string[],
  tool: Configurable | undefined,
  isConfined: boolean,
): CommandLine {
  const words = tool ? given : withScriptFile(given);
  // The words are parsed twice: first to learn from --norc and --profile which defaults apply, then
  // again after those defaults, so that the words override them.
  const alone = parseCommandLine(words, { tool });
  const defaults = defaultFlags({ ...alone.process, skipRc: alone.process.skipRc || isConfined });
  return defaults.length > 0 ? parseCommandLine(words, { tool, defaults }) : alone;
}
