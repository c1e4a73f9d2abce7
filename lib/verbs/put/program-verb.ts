import type { VerbDefinition } from "../../stream/verb.js";
import { programLogic } from "./program-logic.js";
import { programOptions, programShortcuts } from "./program-options.js";
import { programAsText, programSplitting } from "./program-splitting.js";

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
    create: (options, context) => programLogic(about.name, options, context),
  };
}
