import { readsHost, whyOrderMatters } from "../../dsl/resolver/independence.js";
import { resolve, type ResolvedProgram } from "../../dsl/resolver/resolve.js";
import type { ProgramText } from "../../dsl/syntax/place.js";
import { readProgramFiles } from "../../dsl/syntax/program-files.js";
import { parseProgram } from "../../dsl/syntax/statements.js";
import type { Checked, OptionBag } from "../../options/options.js";
import type { Splitting } from "../../stream/splitting.js";
import type { VerbDefinition } from "../../stream/verb.js";
import { programLogic } from "./program-logic.js";
import { programOptions, programShortcuts } from "./program-options.js";

type Options = Checked<typeof programOptions>;

/** The definition of `put` or `filter`, which differ only in what a bare condition means. */
export function programVerb(about: {
  name: "put" | "filter";
  summary: string;
  example: string;
}): VerbDefinition<typeof programOptions> {
  return {
    ...about,
    options: programOptions,
    shortcuts: programShortcuts,
    formatOption: { name: "redirectFormat", side: "output" },
    splits: (options) => programSplitting(about.name, options),
    inlineFiles: programAsText,
    readsHost: (options) => readsHost(resolved(about.name, options)),
    create: (options, context) => programLogic(about.name, options, context),
  };
}

/** A program runs on several threads unless what it does with one record depends on others. */
function programSplitting(verb: "put" | "filter", options: Options): Splitting {
  const { functions = {}, echo, tree, parseOnly, explain } = options;
  if (Object.keys(functions).length > 0) return { whole: "holds a JavaScript function" };
  if (echo || tree || parseOnly || explain) return { whole: "prints its program" };
  const reason = whyOrderMatters(resolved(verb, options));
  return reason === undefined ? "records" : { whole: reason };
}

function resolved(verb: "put" | "filter", options: Options): ResolvedProgram {
  const statements = piecesOf(options).flatMap((piece) => parseProgram(piece).children);
  return resolve(statements, { isFilter: verb === "filter" });
}

/** The program as text, since a worker may be unable to read its files. */
function programAsText(options: Options): OptionBag {
  return { source: piecesOf(options).map(({ text }) => text), load: undefined };
}

function piecesOf({ load, source }: Options): ProgramText[] {
  return [...load.flatMap(readProgramFiles), ...source];
}
