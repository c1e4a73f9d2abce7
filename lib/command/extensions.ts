// What a program can add to the words that `chain` and `command` know.
import * as type from "../options/option-types.js";
import { checkOptions, type OptionBag, type OptionTable } from "../options/options.js";
import { settingOptions, type StageOptions } from "../stream/settings.js";
import { definitionOf, type VerbDefinition } from "../stream/verb.js";
import { type ProgramOptions, programOptions } from "../verbs/put/program-options.js";
import { VERBS } from "./verb-chain.js";

/** The options of `chain` and `command`. */
export interface ChainOptions extends StageOptions {
  /** Verbs made by `defineVerb`, to be called by name. They win over built-in ones. */
  readonly verbs?: readonly ((...args: never[]) => unknown)[];
  /** JavaScript functions for every `put` and `filter` to call. */
  readonly functions?: ProgramOptions["functions"];
  /** Presets @-variables in every `put` and `filter`: `{ rate: 0.92 }` is `@rate`. */
  readonly variables?: ProgramOptions["variables"];
}

/** The table of `ChainOptions`. */
export const chainOptions = {
  ...settingOptions,
  verbs: {
    type: type.listOf({
      parse: (word): unknown => word,
      check(value): VerbDefinition {
        const definition = definitionOf(Object(value) as object);
        if (!definition) throw type.mustBe("an array of what defineVerb returns", value);
        return definition;
      },
    }),
    default: [],
    help: "More verbs.",
  },
  functions: programOptions.functions,
  variables: programOptions.variables,
} satisfies OptionTable;

interface Extensions {
  readonly verbs: readonly VerbDefinition[];
  /** Options for every `put` and `filter`. */
  readonly forPrograms: OptionBag;
}

/** Checks all the options, and gives those that are not options of every stage. */
export function extensionsIn(name: string, given: ChainOptions | undefined): Extensions {
  const { verbs, functions, variables } = checkOptions({ name, options: chainOptions }, given);
  return { verbs: [...verbs, ...VERBS], forPrograms: { functions, variables } };
}
