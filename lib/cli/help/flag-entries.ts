// The flags of a definition, as help, completion and the reference list them.
import type { FlagSource } from "../../command/flags.js";
import { SEPARATOR_ALIASES } from "../../stream/option-types.js";
import type { Option } from "../../stream/options.js";

export interface FlagEntry {
  readonly flags: readonly string[];
  /** Stands for the word that the flags take, if they take one. */
  readonly placeholder?: string;
  readonly help: string;
  /** The option that the flags set, if there is just one. */
  readonly option?: string;
  /** The words that the flags take, where those can be listed. */
  readonly choices?: readonly string[];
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
  if (typeof value === "boolean") return value ? "yes" : "no";
  return JSON.stringify(Array.isArray(value) ? value.join(",") : value);
}

function entriesOf(name: string, option: Option): FlagEntry[] {
  const { placeholder } = option.type;
  const flags = [option.flag ?? []].flat();
  const presets = Object.entries(option.presets ?? {});
  const entries: FlagEntry[] = [];
  if (flags.length > 0) {
    const choices = choicesFor(placeholder);
    entries.push({ flags, placeholder, help: helpOf(option), option: name, choices });
  }
  if (presets.length > 0) {
    const help = `${flags.length > 0 ? `Sets ${flags[0]}.` : helpOf(option)} ${legendOf(presets)}`;
    const isPlain =
      flags.length === 0 && presets.every(([flag, value]) => flag.endsWith(`-${String(value)}`));
    entries.push({
      flags: presets.map(([flag]) => flag),
      help: isPlain ? helpOf(option) : help,
      option: name,
    });
  }
  return entries;
}

/** Says which flags stand for which value. */
function legendOf(presets: readonly (readonly [string, unknown])[]): string {
  const values = [...new Set(presets.map(([, value]) => spelled(value)))];
  if (values.length === 1)
    return `${presets.length > 1 ? "These mean" : "This means"} ${values[0]}.`;
  const parts = values.map((shown) => {
    const flags = presets.filter(([, value]) => spelled(value) === shown).map(([flag]) => flag);
    return `${flags.join(", ")}: ${shown}`;
  });
  return `(${parts.join("; ")})`;
}

function choicesFor(placeholder = ""): string[] | undefined {
  if (placeholder === "separator") return [...SEPARATOR_ALIASES.keys()];
  return placeholder.includes("|") ? placeholder.split("|") : undefined;
}
