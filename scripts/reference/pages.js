// The pages of the reference, each as blocks of Markdown in arrays of any depth.
import { readFileSync } from "node:fs";
import { sortedByName } from "../../build/cli/help/catalog.js";
import { flagEntries, helpOf, termOf } from "../../build/cli/help/flag-entries.js";
import { exampleOf } from "../../build/cli/help/flag-examples.js";
import {
  conversionRule,
  flagSections,
  isConversion,
  meaningOf,
} from "../../build/cli/help/main-flag-list.js";
import { arityOf, verbNotes } from "../../build/cli/help/pages.js";
import { threadOptions } from "../../build/command/thread-options.js";
import { VERBS } from "../../build/command/verb-chain.js";
import { FUNCTIONS } from "../../build/dsl/functions/index.js";
import { KEYWORDS } from "../../build/dsl/keywords.js";
import { READERS, WRITERS } from "../../build/formats/choice.js";
import { commonReadOptions } from "../../build/formats/core/reading/read-options.js";
import { commonWriteOptions } from "../../build/formats/core/writing/write-options.js";
import * as millrace from "../../build/index.js";
import { followOptions } from "../../build/io/follow/follow-options.js";
import { settingOptions } from "../../build/stream/settings.js";
import { definitionOf } from "../../build/stream/verb.js";
import { inTurn, runExample, transcript } from "./examples.js";
import { code, contents, prose, table } from "./markdown.js";

const ORDERS = "fixtures/orders.csv";
const ORDERS_TEXT = readFileSync(new URL(`../../${ORDERS}`, import.meta.url));

export async function verbsPage() {
  const verbs = sortedByName(VERBS);
  return [
    "# Verbs",
    `Each verb is a function that takes options, and a word of the command line that takes flags. The examples read \`${ORDERS}\`; those that draw random numbers were run with \`--seed 1\`.`,
    contents(verbs.map(({ name }) => name)),
    "## Options of every stage",
    optionTable({ options: settingOptions }),
    await inTurn(verbs, verbSection),
  ];
}

async function verbSection(verb) {
  const [exported] = Object.entries(millrace).find(([, made]) => definitionOf(made) === verb) ?? [
    verb.name,
  ];
  const { output, files } = await runExample(`--c2p ${verb.example}`, ORDERS_TEXT);
  return [
    `## ${verb.name}`,
    `${code(`${exported}()`)}: ${prose([verb.summary, ...verbNotes(verb)].join(" "))}`,
    optionTable(verb),
    transcript(`millrace --c2p --from ${ORDERS} ${verb.example}`, output),
    files.length > 0 ? `This writes ${files.map(code).join(", ")}.` : [],
  ];
}

/** Options and their flags side by side, then the flags that are no single option. */
function optionTable(definition, shownElsewhere = {}) {
  const entries = flagEntries(definition);
  const options = Object.entries(definition.options)
    .filter(([name, option]) => shownElsewhere[name] !== option && !option.internal)
    .map(([name, option]) => [
      code(name),
      option.positional
        ? "after the flags"
        : flagsOf(
            option,
            entries.filter((entry) => entry.option === name),
          ),
      prose(helpOf(option)) +
        (typeof option.default === "boolean" ? ` Default: ${option.default}.` : ""),
    ]);
  const shortcuts = entries
    .filter(({ option }) => option === undefined)
    .map((entry) => ["", code(termOf(entry)), prose(entry.help)]);
  return table(["Option", "Flag", "Meaning"], [...options, ...shortcuts]);
}

function flagsOf({ presets = {} }, entries) {
  const own = entries
    .filter(({ flags }) => !(flags[0] in presets))
    .map((entry) => code(termOf(entry)));
  const fixed = Object.entries(presets).map(
    ([flag, value]) => `${code(flag)} (${prose(JSON.stringify(value))})`,
  );
  return [...own, ...fixed].join(", ");
}

export async function formatsPage() {
  // The writer's entry wins, since a reader may list extensions only to say why it refuses them.
  const byName = new Map([...READERS, ...WRITERS].map(({ format }) => [format.name, format]));
  const formats = sortedByName([...byName.values()]);
  return [
    "# Formats",
    "A reader takes bytes and gives records, and a writer does the opposite. Both also take the [options of every stage](verbs.md#options-of-every-stage).",
    contents(formats.map(({ name }) => name)),
    "## Options of every reader",
    "The binary formats have no `encoding`, `framing` or multiline options. Parquet and Arrow have no lines or comments to skip either.",
    optionTable({ options: commonReadOptions }),
    "## Options of every writer",
    optionTable({ options: commonWriteOptions }),
    await inTurn(formats, formatSection),
  ];
}

async function formatSection(format) {
  const part = (definitions, common) =>
    definitions
      .filter((definition) => definition.format.name === format.name)
      .map((definition) => [
        `${code(`${definition.name}()`)}: ${prose(definition.summary)}`,
        optionTable(definition, common),
      ]);
  const writerPart = part(WRITERS, commonWriteOptions);
  return [
    `## ${format.name}`,
    format.extensions.length > 0 ? `Extensions: ${format.extensions.map(code).join(", ")}.` : [],
    part(READERS, commonReadOptions),
    writerPart,
    await (writerPart.length > 0 ? writingExample(format) : logExample()),
  ];
}

/** Binary output cannot be shown, so it is read back. */
async function writingExample({ name, binary }) {
  const command = `--icsv --o${name} head -n 2 then cut -f id,customer,rate`;
  const typed = `millrace ${command} ${ORDERS}`;
  const { output, bytes } = await runExample(command, ORDERS_TEXT);
  if (!binary) return transcript(typed, output, 12);
  const reading = `--i${name} --opprint cat`;
  return transcript(`${typed} | millrace ${reading}`, (await runExample(reading, bytes)).output);
}

/** Logs are the one format that is only read. */
async function logExample() {
  const line = 'level=warn msg="disk is slow" ms=912';
  const command = "--ilog logfmt --ojsonl cat";
  return transcript(
    `echo '${line}' | millrace ${command}`,
    (await runExample(command, line)).output,
  );
}

/** The option that a program gives for a main flag, if there is one. */
function optionFor({ option, reads, writes }) {
  const tables =
    (reads ?? writes)
      ? (reads ? READERS : WRITERS).map(({ options }) => options)
      : [settingOptions, followOptions, threadOptions];
  return tables.some((table) => table[option] && !table[option].internal) ? code(option) : "";
}

export function flagsPage() {
  const row = (entry) => [
    code(termOf(entry)),
    optionFor(entry),
    prose(meaningOf(entry)),
    code(`millrace ${exampleOf(entry)}`),
  ];
  return [
    "# Main flags",
    "[The command](../command.md) says where they stand. The option is what a reader, a writer, `follow`, `parallel` or any stage takes for the same purpose.",
    flagSections().map(({ title, flags }) => [
      `## ${title}`,
      flags.some(isConversion) ? conversionRule() : [],
      table(
        ["Flag", "Option", "Meaning", "Example"],
        flags.filter((entry) => !isConversion(entry)).map(row),
      ),
    ]),
  ];
}

export function functionsPage() {
  const functions = sortedByName(FUNCTIONS);
  const classes = [...new Set(functions.map((definition) => definition.class))].sort();
  return [
    "# Functions and keywords",
    "These are built into the expression language of `put` and `filter`.",
    contents([...classes, "keywords"]),
    classes.map((name) => [
      `## ${name}`,
      functions.filter((definition) => definition.class === name).map(functionSection),
    ]),
    "## keywords",
    table(
      ["Keyword", "Meaning", "Example"],
      KEYWORDS.map(({ name, help, example }) => [code(name), prose(help), code(example)]),
    ),
  ];
}

function functionSection(definition) {
  const { name, aliases = [], help, examples } = definition;
  const otherNames = aliases.length > 0 ? ` Also called ${aliases.map(code).join(", ")}.` : "";
  return [
    `### ${code(name)}`,
    `${prose(help)} Takes ${arityOf(definition)}.${otherNames}`,
    examples
      .map(([expression, result]) => `- ${code(expression)} gives ${code(result)}`)
      .join("\n"),
  ];
}
