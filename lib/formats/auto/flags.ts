// A reader's options, spelt as flags of the command.
import { SEPARATOR_ALIASES } from "../../options/option-types.js";
import type { OptionBag } from "../../options/options.js";
import type { ReaderDefinition } from "../core/reading/reader-definition.js";

/** The flags that set these options, quoted for a POSIX shell. `pattern` stands for the format too. */
export function flagsOf(definition: ReaderDefinition, options: OptionBag): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (name === "pattern") return ["--ilog", quotedForShell(String(value))];
    const { flag = [], presets = {} } = definition.options[name];
    const preset = Object.keys(presets).find((word) => presets[word] === value);
    if (preset !== undefined) return [preset];
    const first = [flag].flat().at(0);
    if (first === undefined || value === false) return [];
    return value === true ? [first] : [first, quotedForShell(wordFor(name, value))];
  });
}

function wordFor(name: string, value: unknown): string {
  if (name === "separator") {
    return (
      [...SEPARATOR_ALIASES].find(([, separator]) => separator === value)?.[0] ?? String(value)
    );
  }
  if (name === "fixed" && Array.isArray(value)) return `widths:${value.join(",")}`;
  if (Array.isArray(value)) {
    return value
      .map((item) => String(item).replaceAll(",", "\\,"))
      .join(name === "jsonPath" ? "." : ",");
  }
  if (typeof value !== "object" || value === null) return String(value);
  return Object.entries(value)
    .map((pair) => pair.join("="))
    .join(",");
}

export function quotedForShell(word: string): string {
  return /^[\p{L}\d_.,=/:%+-]+$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
