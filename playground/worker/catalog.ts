// The definitions of the library as plain data, so that the page itself need not load it.
import { flagEntries } from "../../lib/cli/help/flag-entries.js";
import { mainFlags } from "../../lib/cli/help/main-flag-list.js";
import { arityOf } from "../../lib/cli/help/pages.js";
import { VERBS } from "../../lib/command/verb-chain.js";
import { FUNCTIONS } from "../../lib/dsl/functions/index.js";
import { KEYWORDS } from "../../lib/dsl/keywords.js";
import { WRITERS } from "../../lib/formats/choice.js";
import type { Catalog, FlagHelp } from "../messages.js";

export function catalog(): Catalog {
  return {
    verbs: VERBS.map((verb) => ({
      name: verb.name,
      help: verb.summary,
      example: verb.example,
      flags: flagEntries(verb).map(flagHelp),
    })),
    mainFlags: mainFlags().map(flagHelp),
    functions: FUNCTIONS.filter(({ name }) => /^\w+$/.test(name)).map((definition) => ({
      name: definition.name,
      help: definition.help,
      detail: arityOf(definition),
      example: definition.examples.at(0)?.join(" gives "),
    })),
    keywords: KEYWORDS,
    formats: WRITERS.map(({ format }) => format.name),
  };
}

function flagHelp({ flags, placeholder, help, choices }: FlagHelp): FlagHelp {
  return { flags, placeholder, help, choices };
}
