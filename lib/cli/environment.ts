// What the environment variables and the terminal say.
import type { OptionBag } from "../options/options.js";

/** Whether a variable that is a switch is on. */
export function isSet(name: string): boolean {
  return !/^(|0|false|no|off)$/i.test(process.env[name]?.trim() ?? "");
}

/** An empty variable counts as none. */
function textOf(name: string): string | undefined {
  return process.env[name] === "" ? undefined : process.env[name];
}

/** The options of every stage, before any flag. */
export function settingsFromEnvironment(): OptionBag {
  return {
    allowShell: !isSet("MLR_NO_SHELL"),
    allowNetwork: true,
    floatFormat: textOf("MLR_OFMT"),
  };
}

/** The colours, before any flag. */
export function colorsFromEnvironment(): OptionBag {
  const isRefused = isSet("MLR_NO_COLOR") || textOf("NO_COLOR") !== undefined;
  return {
    isOn: !isRefused && (isSet("MLR_ALWAYS_COLOR") || isTerminal(process.stdout)),
    key: textOf("MLR_KEY_COLOR"),
    value: textOf("MLR_VALUE_COLOR"),
    heading: textOf("MLR_HELP_COLOR"),
    prompt: textOf("MLR_REPL_PS1_COLOR"),
    secondPrompt: textOf("MLR_REPL_PS2_COLOR"),
  };
}

/** Whether a stream is a terminal that understands escape sequences. */
export function isTerminal(stream: { isTTY?: boolean }): boolean {
  return stream.isTTY === true && (textOf("TERM") ?? "dumb") !== "dumb";
}
