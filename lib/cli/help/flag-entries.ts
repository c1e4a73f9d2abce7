// The flags of a definition, as help, completion and the reference list them.
import type { FlagSource } from "../../command/flags.js";
import { SEPARATOR_ALIASES } from "../../options/option-types.js";
import type { Option, OptionType } from "../../options/options.js";

export interface FlagEntry {
  readonly flags: readonly string[];
  /** Stands for the word that the flags take, if they take one. */
  readonly placeholder?: string;
  readonly help: string;
  /** The option that the flags set, if there is just one. */
  readonly option?: string;
  /** The words that the flags take, where those can be listed. */
  readonly choices?: readonly string[];
  /** The type of the word that the flags take, if they set an option to it. */
  readonly type?: OptionType<unknown>;
}

export function flagEntries({ options, shortcuts = [] }: FlagSource): FlagEntry[] {
  return [
    ...Object.entries(options).flatMap(([name, option]) => entriesOf(name, option)),
    ...shortcuts.map(({ flag, placeholder, help }) => ({
      flags: [flag].flat(),
      placeholder,
      help,
    })),
  ];
}

/** The flags as they are typed, as in `-n {n}`. */
export function termOf({ flags, placeholder }: FlagEntry): string {
  const value = placeholder?.startsWith("[") ? placeholder : `{${placeholder ?? ""}}`;
  return flags.join(", ") + (placeholder === undefined ? "" : ` ${value}`);
}

/** An option's help, with its default or the word that it is required. */
export function helpOf(option: Option): string {
  if (option.required) return `${option.help} Required.`;
  const shown = defaultOf(option);
  return shown === undefined ? option.help : `${option.help} Default: ${shown}.`;
}

function defaultOf({ default: value }: Option): string | undefined {
  if (value === undefined || typeof value === "boolean") return undefined;
  return Array.isArray(value) && value.length === 0 ? undefined : spelled(value);
}

function spelled(value: unknown): string {
  return JSON.stringify(Array.isArray(value) ? value.join(",") : value);
}

function entriesOf(name: string, option: Option): FlagEntry[] {
  const { type } = option;
  const { placeholder } = type;
  const flags = [option.flag ?? []].flat();
  const own = {
    flags,
    placeholder,
    type,
    help: helpOf(option),
    choices: type.choices ?? choicesFor(placeholder),
  };
  const entries = [...(flags.length > 0 ? [own] : []), ...presetEntries(option, flags.at(0))];
  return entries.map((entry) => ({ ...entry, option: name }));
}

/**
 * Lists the flags that set an option to a fixed value. The option's help does not say which value
 * that is, so it is added.
 */
function presetEntries(option: Option, ownFlag: string | undefined): FlagEntry[] {
  const presets = Object.entries(option.presets ?? {});
  const groups = [...new Set(presets.map(([, value]) => value))].map((value) => ({
    value,
    flags: presets.filter(([, other]) => other === value).map(([flag]) => flag),
  }));
  if (ownFlag !== undefined || groups.every(({ value }) => typeof value === "boolean")) {
    return groups.map(({ flags, value }) => ({ flags, help: presetHelp(option, value, ownFlag) }));
  }
  const speakForThemselves = presets.every(([flag, value]) => flag === `--${String(value)}`);
  const legend = groups.map(({ flags, value }) => `${flags.join(", ")}: ${spelled(value)}`);
  const help = helpOf(option) + (speakForThemselves ? "" : ` (${legend.join("; ")})`);
  return [{ flags: presets.map(([flag]) => flag), help }];
}

function presetHelp({ help }: Option, value: unknown, ownFlag: string | undefined): string {
  if (ownFlag !== undefined) {
    if (value === false) return `The opposite of ${ownFlag}.`;
    return value === true ? `The same as ${ownFlag}.` : `Short for ${ownFlag} ${spelled(value)}.`;
  }
  if (help.startsWith("Whether ")) {
    return help
      .replace("Whether", `Turns ${value ? "on" : "off"} the rule that`)
      .replace(" If not,", " Without the rule,");
  }
  return value ? help : `Turns this off: ${help}`;
}

function choicesFor(placeholder = ""): string[] | undefined {
  if (placeholder === "separator") return [...SEPARATOR_ALIASES.keys()];
  return placeholder.includes("|") ? placeholder.split("|") : undefined;
}
