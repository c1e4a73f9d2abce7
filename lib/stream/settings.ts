import type { MillraceError } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import {
  bagOf,
  type Checked,
  checkOptions,
  type Configurable,
  type Given,
  type OptionBag,
  type OptionTable,
  pickOptions,
} from "../options/options.js";
import { sandbox } from "../options/sandbox-option.js";
import { parseUnder } from "../sandbox/gate.js";

/** Where printed text goes: a function that takes it, line ends included, or a stream. */
export type PrintTarget = ((text: string) => void) | NodeJS.WritableStream;

/** The options that every stage takes. */
export const settingOptions = {
  onWarning: {
    type: type.callback<(warning: MillraceError) => void>(),
    help: "A listener for the event `warning`: something odd that does not stop the job. Without one, it goes to `process.emitWarning`.",
  },
  onBadRecord: {
    type: type.callback<(error: MillraceError) => void>(),
    help: "A listener for the event `badRecord`: a record that could not be read, and was skipped.",
  },
  signal: {
    type: type.programValue<AbortSignal>("an AbortSignal", (value) => value instanceof AbortSignal),
    help: "Destroys the stage when it aborts.",
  },
  infer: {
    type: type.toggle,
    default: true,
    presets: { "--infer-none": false, "-S": false },
    help: "Whether text that looks like a number counts as one.",
  },
  strict: {
    type: type.toggle,
    flag: "--strict",
    help: "Makes it an error to read a field that the record does not have.",
  },
  floatFormat: {
    type: {
      ...type.numberFormat,
      check: (value: unknown) => (value === "" ? undefined : type.numberFormat.check(value)),
    },
    flag: "--ofmt",
    help: "The format in which floats are written and printed, such as `%.3f`. An empty one is none.",
  },
  flattenSeparator: {
    type: type.separator,
    flag: ["--flatsep", "--jflatsep", "--iflatsep", "--oflatsep"],
    default: ".",
    help: "Joins the keys of a nested value into a flat name, as in `req.method`.",
  },
  timeZone: {
    type: type.timeZone,
    flag: "--tz",
    help: "The time zone of local times, such as `Europe/Oslo`. The default is `TZ` in `env`, else the system's.",
  },
  seed: {
    type: type.integer,
    flag: "--seed",
    help: "Makes random numbers, samples and shuffles repeat from run to run.",
  },
  memoryLimit: {
    type: type.byteSize,
    flag: "--memory-limit",
    help: "The memory, such as `256M`, past which a verb keeps its records, groups or left input in temporary files. The default is half the heap.",
  },
  allowShell: {
    type: type.yesOrNo,
    presets: { "--no-shell": false },
    help: "Whether `system`, `exec`, pipe redirects and `prepipe` may start processes. The command allows it, and the library refuses it unless this is `true`. With `false`, `system` and `exec` give an error value and the job goes on.",
  },
  allowNetwork: {
    type: type.yesOrNo,
    presets: { "--no-network": false },
    help: "Whether `http` and `https` URLs may be read. The command allows it, the library refuses it unless this is `true`, and a sandbox always refuses it.",
  },
  networkTimeout: {
    type: type.duration,
    flag: "--network-timeout",
    help: "How long a server may send nothing before the job fails, in milliseconds or as text such as `2m`. The default is 30 seconds, and 0 is no limit.",
  },
  sandbox: {
    type: sandbox,
    flag: "--sandbox",
    help: "For expressions and verbs that others wrote: they can open no file, start no process, use no network and see nothing of the host, and their steps, memory and fan-out are limited.",
  },
  print: {
    type: type.programValue<PrintTarget>(
      "a function or a writable stream",
      (value) => typeof value === "function" || "write" in Object(value),
    ),
    help: "Takes the text of `print`, `dump` and passed comments in place of standard output.",
  },
  env: {
    type: type.programValue<Readonly<Record<string, string | undefined>>>(
      "an object",
      (value) => typeof value === "object" && value !== null,
    ),
    help: "What `ENV` starts from, in place of `process.env`.",
  },
} satisfies OptionTable;

/** The options that every stage takes. */
export type StageOptions = Given<typeof settingOptions>;

export type Settings = Checked<typeof settingOptions>;

/** Checks the options of every stage, and gives the others back unchecked. */
export function splitSettings(
  name: string,
  options?: unknown,
): { settings: Settings; rest: OptionBag } {
  const given = bagOf(name, options);
  const settings = checkOptions(
    { name, options: settingOptions },
    pickOptions(settingOptions, given),
  );
  const others = Object.entries(given).filter(([option]) => !Object.hasOwn(settingOptions, option));
  return { settings: confined(settings), rest: Object.fromEntries(others) };
}

/** Checks what a program gives to a stage: its own options, and those of every stage. */
export function checkStageOptions<T extends OptionTable>(
  owner: Configurable<T>,
  given: unknown,
): { options: Checked<T>; settings: Settings } {
  const { settings } = splitSettings(owner.name, given);
  const all: OptionBag = parseUnder(settings.sandbox, () =>
    checkOptions({ ...owner, options: { ...settingOptions, ...owner.options } }, given),
  );
  return {
    options: pickOptions(owner.options, all) as Checked<T>,
    settings,
  };
}

/** A sandbox wins over the options that would let the host in, wherever they came from. */
function confined(settings: Settings): Settings {
  if (!settings.sandbox) return settings;
  return { ...settings, allowShell: undefined, allowNetwork: false, env: {} };
}
