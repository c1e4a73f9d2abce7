// How `put` and `filter` are divided among threads.
import { whyOrderMatters } from "../../dsl/resolver/independence.js";
import { resolve } from "../../dsl/resolver/resolve.js";
import type { ProgramText } from "../../dsl/syntax/place.js";
import { readProgramFiles } from "../../dsl/syntax/program-files.js";
import { parseProgram } from "../../dsl/syntax/statements.js";
import type { Checked, OptionBag } from "../../options/options.js";
import type { Splitting } from "../../stream/splitting.js";
import type { programOptions } from "./program-options.js";

type Options = Checked<typeof programOptions>;

export function programSplitting(verb: "put" | "filter", options: Options): Splitting {
  const { functions = {}, echo, tree, parseOnly, explain } = options;
  if (Object.keys(functions).length > 0) return { whole: "holds a JavaScript function" };
  if (echo || tree || parseOnly || explain) return { whole: "prints its program" };
  const statements = piecesOf(options).flatMap((piece) => parseProgram(piece).children);
  const reason = whyOrderMatters(resolve(statements, { isFilter: verb === "filter" }));
  return reason === undefined ? "records" : { whole: reason };
}

/** The program as text, since a worker may be unable to read its files. */
export function programAsText(options: Options): OptionBag {
  return { source: piecesOf(options).map(({ text }) => text), load: undefined };
}

function piecesOf({ load, source }: Options): ProgramText[] {
  return [...load.flatMap(readProgramFiles), ...source];
}
