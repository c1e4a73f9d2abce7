// The words that can follow `help`.
import { FUNCTIONS } from "../../dsl/functions/index.js";
import { badOption } from "../../errors/millrace-error.js";
import { READERS, WRITERS } from "../../formats/choice.js";
import { REGEX_ALIASES } from "../../formats/core/scanning/separators.js";
import * as type from "../../options/option-types.js";
import { BYTE_TOOLS } from "../auxiliary/index.js";
import { arithmeticTables } from "./arithmetic-tables.js";
import {
  articlesOf,
  type Kind,
  KINDS,
  lookUp,
  namesOfKind,
  search,
  sortedByName,
} from "./catalog.js";
import { colorGuide, examplesGuide, mlrrcGuide, terminalsGuide } from "./guides.js";
import { type Block, glossary, wrap } from "./layout.js";
import { flagSections } from "./main-flag-list.js";
import { formatRow, functionPage, sectionPage } from "./pages.js";

export interface Topic {
  readonly name: string;
  readonly about: string;
  /** A flag that stands for `help` and this topic. */
  readonly shorthand?: string;
  /** What must follow the topic, once or more. */
  readonly argument?: { readonly placeholder: string; choices(): string[] };
  page(word: string): Block[];
}

export function topics(): Topic[] {
  const sections = flagSections();
  return [
    { name: "topics", about: "This list.", page: topicList },
    { name: "basic-examples", about: "A few commands to start from.", page: examplesGuide },
    { name: "file-formats", about: "The formats, and their separators.", page: formatList },
    ...KINDS.map(pageOf),
    {
      name: "find",
      about: "All verbs, functions, keywords and flags with this text in their names.",
      argument: { placeholder: "TEXT", choices: () => [] },
      page: search,
    },
    ...listsOf("verb", "-l", "-L"),
    ...listsOf("function", "-f", "-F"),
    ...functionClassTopics(),
    ...listsOf("keyword", "-k", "-K"),
    {
      name: "flags",
      about: "All main flags.",
      shorthand: "-g",
      page: () => sections.flatMap(sectionPage),
    },
    ...sections.map((section) => ({
      name: section.topic,
      about: `${section.title}.`,
      page: () => sectionPage(section),
    })),
    {
      name: "list-separator-aliases",
      about: "The names for separators, as in `--ifs tab`.",
      page: () => aliasList(type.SEPARATOR_ALIASES),
    },
    {
      name: "list-separator-regex-aliases",
      about: "The names for regexes that separate, as in `--ifs-regex spaces`.",
      page: () => aliasList(REGEX_ALIASES),
    },
    { name: "mlrrc", about: "The files of default flags.", page: mlrrcGuide },
    { name: "output-colorization", about: "When there are colours, and which.", page: colorGuide },
    { name: "auxents", about: "The tools that work on bytes.", page: byteToolList },
    {
      name: "terminals",
      about: "The other words that a command can start with.",
      page: terminalsGuide,
    },
    {
      name: "type-arithmetic-info",
      about: "What + makes of empty, absent and error values.",
      page: () => arithmeticTables({ withLogic: false }),
    },
    {
      name: "type-arithmetic-info-extended",
      about: "The same, also for && and ||.",
      page: () => arithmeticTables({ withLogic: true }),
    },
  ];
}

/** The help for the words after `help`: a topic, or names of any kind. */
export function helpOn(words: readonly string[]): Block[] {
  const all = topics();
  const [first, ...rest] = words;
  const topic = all.find(({ name }) => name === first);
  if (!topic) {
    const topicNames = all.map(({ name }) => name);
    return words.flatMap((name) => lookUp(name, KINDS, topicNames));
  }
  if (!topic.argument) return topic.page("");
  if (rest.length === 0) {
    throw badOption(`help ${first} must be followed by ${topic.argument.placeholder}`);
  }
  return rest.flatMap((word) => topic.page(word));
}

function pageOf(kind: Kind): Topic {
  return {
    name: kind,
    about: `One ${kind}, with an example.`,
    argument: {
      placeholder: "NAME",
      choices: () => articlesOf(kind).flatMap(({ names }) => names),
    },
    page: (name) => lookUp(name, [kind]),
  };
}

function listsOf(kind: Kind, forNames: string, forPages: string): Topic[] {
  return [
    {
      name: `list-${kind}s`,
      about: `The names of all ${kind}s.`,
      shorthand: forNames,
      page: () => [namesOfKind(kind).join("\n")],
    },
    {
      name: `usage-${kind}s`,
      about: `The help of all ${kind}s.`,
      shorthand: forPages,
      page: () => articlesOf(kind).flatMap((article) => article.page()),
    },
  ];
}

function functionClassTopics(): Topic[] {
  const classes = [...new Set(FUNCTIONS.map((definition) => definition.class))].sort();
  const inClass = (name: string): typeof FUNCTIONS =>
    sortedByName(FUNCTIONS).filter((definition) => definition.class === name);
  return [
    {
      name: "list-function-classes",
      about: "The classes of functions.",
      page: () => [classes.join("\n")],
    },
    {
      name: "list-functions-in-class",
      about: "The names of the functions of one class.",
      argument: { placeholder: "CLASS", choices: () => classes },
      page(wanted) {
        if (inClass(wanted).length === 0) {
          throw badOption(
            `there is no class "${wanted}"`,
            `The classes are ${classes.join(", ")}.`,
          );
        }
        return [
          inClass(wanted)
            .map(({ name }) => name)
            .join("\n"),
        ];
      },
    },
    {
      name: "usage-functions-by-class",
      about: "The help of all functions, class by class.",
      page: () => classes.flatMap(inClass).flatMap(functionPage),
    },
  ];
}

function topicList(): Block[] {
  const rows = topics().map(({ name, about, shorthand, argument }): [string, string] => [
    argument ? `${name} ${argument.placeholder}` : name,
    shorthand === undefined ? about : `${about} Also: millrace ${shorthand}`,
  ]);
  return [{ heading: "Usage: millrace help TOPIC" }, glossary(rows)];
}

function formatList(): Block[] {
  return [
    { heading: "Input" },
    glossary(READERS.map((reader) => formatRow(reader, "i"))),
    { heading: "Output" },
    glossary(WRITERS.map((writer) => formatRow(writer, "o"))),
    wrap("Without the i or o, as in --csv, a flag chooses the format of both."),
  ];
}

function aliasList(aliases: ReadonlyMap<string, string>): Block[] {
  return [
    Array.from(aliases, ([name, text]) => `${name.padEnd(10)} = ${JSON.stringify(text)}`).join(
      "\n",
    ),
  ];
}

function byteToolList(): Block[] {
  return [
    { heading: "Tools that work on bytes" },
    glossary(Object.values(BYTE_TOOLS).map(({ name, summary }) => [name, summary])),
    wrap("Each has its own --help."),
  ];
}
