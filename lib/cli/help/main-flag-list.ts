// Every main flag, in the sections of Miller's manual.
import { colorFlags } from "../../command/colors.js";
import type { FlagSource } from "../../command/flags.js";
import { conversions, FORMAT_ALIASES, IGNORED_FLAGS } from "../../command/format-aliases.js";
import { GENERATED } from "../../command/format-flags.js";
import {
  followFlags,
  generatorFlags,
  jobFlags,
  processFlags,
  settingFlags,
} from "../../command/main-flags.js";
import { namesOf, READERS, WRITERS } from "../../formats/choice.js";
import type { Format } from "../../formats/core/format.js";
import { type FlagEntry, flagEntries } from "./flag-entries.js";

export interface MainFlag extends FlagEntry {
  /** The formats that have it, for a flag of readers or of writers. */
  readonly reads?: readonly string[];
  readonly writes?: readonly string[];
}

export interface FlagSection {
  /** As in `millrace help separator-flags`. */
  readonly topic: string;
  readonly title: string;
  readonly flags: readonly MainFlag[];
}

/** These print something instead of running a job. */
const INFORMING_FLAGS: readonly MainFlag[] = [
  { flags: ["--help", "-h"], help: "Shows how the command is used; after a verb, how that is." },
  { flags: ["--version"], help: "Shows the version." },
  { flags: ["--list-color-codes"], help: "Shows each colour code in its colour." },
  { flags: ["--list-color-names"], help: "Shows each colour name in its colour." },
];

type Test = (entry: MainFlag) => boolean;

const named =
  (pattern: RegExp): Test =>
  ({ flags }) =>
    flags.some((flag) => pattern.test(flag));

/** Whether a flag belongs to one of some formats, and is not one that most formats have. */
const onlyFor =
  (...names: string[]): Test =>
  ({ reads, writes }) => {
    const formats = reads ?? writes ?? [];
    const isCommon = formats.length > (reads ? READERS : WRITERS).length * 0.7;
    return !isCommon && formats.some((name) => names.includes(name));
  };

/** A flag of an option goes in the first section whose test it passes. */
const SECTIONS: readonly (readonly [topic: string, title: string, test: Test])[] = [
  ["separator", "Separators", named(/^--([io]?[fpr]s(-regex)?|repifs)$/)],
  ["comments-in-data", "Comments in data", named(/-comments/)],
  ["compressed-data", "Compressed input", named(/^--(prepipe|(gz|bz2|z|zstd)in$)/)],
  ["flatten-unflatten", "Nested values", named(/flatsep$|flatten$/)],
  ["output-colorization", "Colours", named(/-color/)],
  ["following", "Following files", named(/^--(follow|checkpoint|no-drain)/)],
  ["profiling", "Profiling", named(/^--(time|cpuprofile|traceprofile)$/)],
  ["csv/tsv-only", "CSV and TSV", onlyFor("csv", "tsv")],
  ["json-only", "JSON and YAML", onlyFor("json", "jsonl", "yaml")],
  ["pprint-only", "Aligned tables", onlyFor("pprint", "xtab")],
  ["markdown-only", "Markdown", onlyFor("markdown")],
  ["dkvp-only", "DKVP", onlyFor("dkvp", "dkvpx")],
  ["input", "Other input flags", ({ reads }) => reads !== undefined],
  ["output", "Other output flags", ({ writes }) => writes !== undefined],
  ["miscellaneous", "The job", () => true],
];

export function flagSections(): FlagSection[] {
  const entries = [
    ...[jobFlags, followFlags, settingFlags, processFlags, colorFlags].flatMap(flagEntries),
    ...optionFlags(READERS, "reads"),
    ...optionFlags(WRITERS, "writes"),
    ...INFORMING_FLAGS,
  ];
  const aliases = [...FORMAT_ALIASES, ...conversions()];
  return [
    section("file-format", "Formats", [...formatChoices(), ...flagEntries(generatorFlags)]),
    section(
      "format-conversion-keystroke-saver",
      "Short forms for formats",
      aliases.map(({ flag, help }) => ({ flags: [flag], help })),
    ),
    ...SECTIONS.map(([topic, title]) =>
      section(
        topic,
        title,
        entries.filter((entry) => SECTIONS.find(([, , test]) => test(entry))?.[0] === topic),
      ),
    ),
    section(
      "legacy",
      "Accepted and ignored",
      flagEntries({ options: {}, shortcuts: IGNORED_FLAGS }),
    ),
  ];
}

export function mainFlags(): MainFlag[] {
  return flagSections().flatMap(({ flags }) => flags);
}

/**
 * Whether a flag is one of the many like `--c2j`. Help describes their pattern and does not list
 * each.
 */
export function isConversion({ flags }: MainFlag): boolean {
  return /^--[a-z]2[a-z]$/.test(flags[0]);
}

export function conversionRule(): string {
  const letters = WRITERS.flatMap(({ format: { letter, name } }) =>
    letter === undefined ? [] : `${letter} ${name}`,
  );
  return `Flags such as --c2j choose the input and the output format by letter: ${letters.join(", ")}, and for output also b, barred pprint.`;
}

/** A flag's help, with the formats that it is for unless that is all of them. */
export function meaningOf({ help, reads, writes }: MainFlag): string {
  if (reads && reads.length < READERS.length) return `${help} For input in ${reads.join(", ")}.`;
  if (writes && writes.length < WRITERS.length) {
    return `${help} For output in ${writes.join(", ")}.`;
  }
  return help;
}

function section(topic: string, title: string, flags: readonly MainFlag[]): FlagSection {
  return { topic: `${topic}-flags`, title, flags };
}

/** An option that formats share is listed once, with their names. */
function optionFlags(
  definitions: readonly (FlagSource & { format: Format })[],
  side: "reads" | "writes",
): MainFlag[] {
  const merged = new Map<string, MainFlag>();
  for (const definition of definitions) {
    for (const entry of flagEntries(definition)) {
      // The defaults differ from format to format, and `help file-formats` has them.
      const help = entry.choices ? entry.help.replace(/ Default: .*$/, "") : entry.help;
      const key = `${entry.flags.join()} ${help}`;
      const formats = [...(merged.get(key)?.[side] ?? []), definition.format.name];
      merged.set(key, { ...entry, help, [side]: formats });
    }
  }
  return [...merged.values()];
}

function formatChoices(): MainFlag[] {
  const [readable, writable] = [READERS, WRITERS].map((all) => all.map(({ format }) => format));
  const choices = (formats: Format[], prefix: string, help: string): MainFlag[] =>
    formats.map((format) => ({
      flags: namesOf(format).map((name) => `--${prefix}${name}`),
      help: `${help} ${format.name}.`,
    }));
  const byName = (flag: string, help: string, names: string[]): MainFlag => ({
    flags: [flag],
    placeholder: "format",
    help,
    choices: names,
  });
  const both = readable.filter(({ name }) => writable.some((other) => other.name === name));
  return [
    ...choices(both, "", "Reads and writes"),
    ...choices(both, "i", "Reads"),
    ...choices(writable, "o", "Writes"),
    byName("-i", "The input format, by name.", [...both.flatMap(namesOf), GENERATED]),
    byName("-o", "The output format, by name.", writable.flatMap(namesOf)),
    byName("--io", "The format of both input and output, by name.", both.flatMap(namesOf)),
  ];
}
