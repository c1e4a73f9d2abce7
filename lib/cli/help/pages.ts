// The help of one verb, tool, function, keyword, flag or format, made from its definition.
import type { FunctionDefinition } from "../../dsl/functions/definition.js";
import type { Keyword } from "../../dsl/keywords.js";
import type { ReaderDefinition } from "../../formats/core/reading/reader.js";
import type { WriterDefinition } from "../../formats/core/writing/writer.js";
import type { Configurable } from "../../options/options.js";
import type { VerbDefinition } from "../../stream/verb.js";
import type { Tool } from "../tool.js";
import { flagEntries, helpOf, termOf } from "./flag-entries.js";
import { exampleOf } from "./flag-examples.js";
import { type Block, commandExample, glossary, wrap } from "./layout.js";
import {
  conversionRule,
  type FlagSection,
  isConversion,
  type MainFlag,
  meaningOf,
} from "./main-flag-list.js";

/** What there is to say of a verb besides its summary and its flags. */
export function verbNotes(verb: VerbDefinition): string[] {
  const { formatOption, holds } = verb;
  const notes = groupNotes(verb);
  if (formatOption) {
    notes.push(
      `It also takes the flags of ${formatOption.side} formats, which win over the main ones.`,
    );
  }
  if (holds !== undefined) notes.push(`In memory it holds ${holds}.`);
  return notes;
}

export function verbPage(verb: VerbDefinition): Block[] {
  return [
    ...usage(verb),
    ...verbNotes(verb).map((note) => wrap(note)),
    { heading: "Example" },
    commandExample(`--c2p --from orders.csv ${verb.example}`),
  ];
}

export function toolPage(tool: Tool): Block[] {
  const { name, operands } = tool;
  const file = operands === undefined ? " orders.csv" : "";
  const example = commandExample(`${tool.example ?? name}${file}`);
  return [
    ...usage(tool, ` ${operands ?? "[file ...]"}`.trimEnd()),
    ...(tool.example ? [{ heading: "Example" }, example] : []),
  ];
}

function usage(owner: Tool, tail = ""): Block[] {
  const positionals = Object.entries(owner.options).filter(([, option]) => option.positional);
  const flags = flagEntries(owner);
  const rows = [
    ...positionals.map(([name, option]) => [`{${name}}`, helpOf(option)] as const),
    ...flags.map((entry) => [termOf(entry), entry.help] as const),
  ];
  const words = [flags.length > 0 ? " [flags]" : "", ...positionals.map(([name]) => ` {${name}}`)];
  return [
    { heading: `Usage: millrace ${owner.name}${words.join("")}${tail}` },
    wrap(owner.summary),
    ...(rows.length > 0 ? [glossary(rows)] : []),
  ];
}

/** Says which flags exclude each other. A group is left out if one of its options has no flag. */
function groupNotes(owner: Configurable): string[] {
  const entries = flagEntries(owner);
  const notes = (groups: Configurable["oneOf"], start: string): string[] =>
    (groups ?? []).flatMap((group) => {
      const flags = group.map((name) => entries.find(({ option }) => option === name)?.flags[0]);
      return flags.includes(undefined) ? [] : `${start} ${flags.join(", ")}.`;
    });
  return [...notes(owner.oneOf, "Give one of"), ...notes(owner.atMostOneOf, "Give at most one of")];
}

export function functionPage(definition: FunctionDefinition): Block[] {
  const { name, aliases = [], help, examples } = definition;
  const shown = examples.map(([expression, result]) => {
    const line = `  ${expression} gives ${result}`;
    // Spaces in an example are part of it, so it is not wrapped like prose.
    return line.length <= 80 ? line : `  ${expression}\n    gives ${result}`;
  });
  return [
    { heading: `${name}  (${definition.class}, ${arityOf(definition)})` },
    [wrap(aliases.length > 0 ? `${help} Also called ${aliases.join(", ")}.` : help), ...shown].join(
      "\n",
    ),
  ];
}

export function arityOf({ arity }: FunctionDefinition): string {
  const [fewest, most] = typeof arity === "number" ? [arity, arity] : arity;
  if (most === Infinity) return `${fewest} or more arguments`;
  if (fewest !== most) return `${fewest} to ${most} arguments`;
  return fewest === 1 ? "1 argument" : `${fewest} arguments`;
}

export function keywordPage({ name, help, example }: Keyword): Block[] {
  return [{ heading: name }, `${wrap(help)}\n  ${example}`];
}

export function flagPage(entry: MainFlag): Block[] {
  return [
    { heading: wrap(termOf(entry)) },
    `${wrap(meaningOf(entry))}\n${commandExample(exampleOf(entry))}`,
  ];
}

export function sectionPage({ title, flags }: FlagSection): Block[] {
  const listed = flags.filter((entry) => !isConversion(entry));
  return [
    { heading: title },
    ...(listed.length < flags.length ? [wrap(conversionRule())] : []),
    glossary(listed.map((entry) => [termOf(entry), meaningOf(entry)])),
  ];
}

/** A reader or a writer, with the separators that it has unless others are given. */
export function formatRow(
  definition: ReaderDefinition | WriterDefinition,
  side: "i" | "o",
): [term: string, meaning: string] {
  const defaults = Object.values(definition.options).flatMap(
    ({ type, flag = [], default: value }) =>
      type.placeholder === "separator" && typeof value === "string" && value !== "\n"
        ? [flag]
            .flat()
            .slice(0, 1)
            .map((name) => `${name} ${JSON.stringify(value)}`)
        : [],
  );
  const note = defaults.length > 0 ? ` Defaults: ${defaults.join(", ")}.` : "";
  return [`--${side}${definition.format.name}`, definition.summary + note];
}
