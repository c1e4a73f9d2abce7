// The help on verbs, functions, keywords and flags, as data. The keys are those that Miller uses.
import { VERBS } from "../../command/verb-chain.js";
import type { FunctionDefinition } from "../../dsl/functions/definition.js";
import { FUNCTIONS } from "../../dsl/functions/index.js";
import { KEYWORDS } from "../../dsl/keywords.js";
import type { OptionType } from "../../options/options.js";
import type { VerbDefinition } from "../../stream/verb.js";
import { type Kind, KINDS, noHelpOn, sortedByName } from "../help/catalog.js";
import { type FlagEntry, flagEntries, helpOf } from "../help/flag-entries.js";
import { exampleOf } from "../help/flag-examples.js";
import { render } from "../help/layout.js";
import { flagSections, type MainFlag, meaningOf } from "../help/main-flag-list.js";
import { verbPage } from "../help/pages.js";
import { version } from "../version.js";

/** What every entry has. Each kind adds its own keys. */
export interface Entry {
  readonly kind: Kind;
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly summary: string;
  readonly [detail: string]: unknown;
}

export type IndexEntry = Pick<Entry, "kind" | "name" | "summary">;

/** It goes up when a key of the catalog is removed or changes its meaning. */
const SCHEMA_VERSION = 1;

/** The entries of one kind or of all. With `names`, only those, and each must exist. */
export function findEntries(kind?: Kind, names: readonly string[] = []): Entry[] {
  const kinds = kind ? [kind] : KINDS;
  const all = kinds.flatMap((each) => sortedByName(entriesOf(each)));
  if (names.length === 0) return all;
  return names.flatMap((name) => {
    const found = all.filter((entry) => namesOf(entry).includes(name));
    if (found.length === 0) throw noHelpOn(name, kinds, all.flatMap(namesOf));
    return found;
  });
}

export function namesOf({ name, aliases = [] }: Entry): string[] {
  return [name, ...aliases];
}

/** One line for each name. A flag that means different things to different formats comes once. */
export function indexOf(entries: readonly Entry[]): IndexEntry[] {
  const index = new Map<string, IndexEntry>();
  for (const { kind, name, summary } of entries) {
    const key = `${kind} ${name}`;
    if (!index.has(key)) index.set(key, { kind, name, summary });
  }
  return [...index.values()];
}

/** One document with the versions, by which a client can tell whether its copy is current. */
export function catalogOf(entries: readonly Entry[], asIndex = false): Record<string, unknown> {
  const versions = {
    millrace_version: version(),
    mlr_version: "6.21.0",
    catalog_schema_version: SCHEMA_VERSION,
  };
  if (asIndex) return { ...versions, index: indexOf(entries) };
  const lists = KINDS.map(
    (kind) => [`${kind}s`, entries.filter((entry) => entry.kind === kind)] as const,
  );
  return { ...versions, ...Object.fromEntries(lists.filter(([, list]) => list.length > 0)) };
}

function entriesOf(kind: Kind): Entry[] {
  switch (kind) {
    case "verb":
      return VERBS.map(verbEntry);
    case "function":
      return FUNCTIONS.map(functionEntry);
    case "keyword":
      return KEYWORDS.map(({ name, help, example }) => ({
        kind,
        name,
        summary: firstSentence(help),
        help,
        example,
      }));
    case "flag":
      return flagSections().flatMap(({ title, flags }) =>
        flags.map((flag) => flagEntry(flag, title)),
      );
  }
}

function verbEntry(verb: VerbDefinition): Entry {
  return {
    kind: "verb",
    name: verb.name,
    summary: verb.summary,
    arguments: Object.entries(verb.options)
      .filter(([, option]) => option.positional)
      .map(([name, option]) => ({ name, desc: helpOf(option) })),
    options: flagEntries(verb).map((entry) => ({
      flag: entry.flags[0],
      aliases: unlessEmpty(entry.flags.slice(1)),
      ...argumentOf(entry),
      desc: entry.help,
    })),
    example: verb.example,
    usage_text: render(verbPage(verb), {}).trimEnd(),
  };
}

function functionEntry(definition: FunctionDefinition): Entry {
  const { name, aliases, arity, help, examples } = definition;
  const [min, max] = typeof arity === "number" ? [arity, arity] : arity;
  return {
    kind: "function",
    name,
    aliases,
    summary: firstSentence(help),
    class: definition.class,
    arity: { min, max: max === Infinity ? null : max },
    help,
    examples: examples.map(([expression, result]) => ({ expression, result })),
  };
}

function flagEntry(flag: MainFlag, section: string): Entry {
  return {
    kind: "flag",
    name: flag.flags[0],
    aliases: unlessEmpty(flag.flags.slice(1)),
    summary: firstSentence(flag.help),
    section,
    ...argumentOf(flag),
    help: meaningOf(flag),
    example: exampleOf(flag),
  };
}

/** The word that a flag takes. Only an enum has `values`, and they are then all that it takes. */
function argumentOf({ placeholder, choices, type }: FlagEntry): object {
  if (placeholder === undefined) return { type: "bool" };
  const arg = placeholder.startsWith("[") ? placeholder : `{${placeholder}}`;
  // The choices of a separator are only the ones that have names.
  if (choices && placeholder !== "separator") {
    return { arg, type: "enum", values: choices.map((choice) => choice.trim()) };
  }
  if (placeholder === "n") return { arg, type: type && takesFractions(type) ? "float" : "int" };
  return { arg, type: placeholder.includes(",") ? "csv-list" : "string" };
}

function takesFractions(type: OptionType<unknown>): boolean {
  try {
    type.check(type.parse("0.5"));
    return true;
  } catch {
    return false;
  }
}

function firstSentence(text: string): string {
  return text.split(/(?<=\S\.) (?=[A-Z])/, 1)[0];
}

function unlessEmpty(list: readonly string[]): readonly string[] | undefined {
  return list.length > 0 ? list : undefined;
}
