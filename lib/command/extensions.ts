// What a program can add to the words that `chain` and `command` know.
import * as type from "../stream/option-types.js";
import { checkOptions, type OptionBag, type OptionTable } from "../stream/options.js";
import { settingOptions, type StageOptions } from "../stream/settings.js";
import { definitionOf, type VerbDefinition } from "../stream/verb.js";
import { VERBS } from "./verb-chain.js";

/** The options of `chain` and `command`. */
export interface ChainOptions extends StageOptions {
  /** Verbs made by `defineVerb`, to be called by name. They win over built-in ones. */
  readonly verbs?: readonly ((...args: never[]) => unknown)[];
  /** JavaScript functions for every `put` and `filter` to call. */
  readonly functions?: Readonly<Record<string, (...args: never[]) => unknown>>;
}

const extensionOptions = {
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
  functions: {
    type: type.programValue<object>(
      "an object of functions",
      (value) =>
        typeof value === "object" &&
        value !== null &&
        Object.values(value).every((member) => typeof member === "function"),
    ),
    help: "More functions.",
  },
} satisfies OptionTable;

interface Extensions {
  readonly verbs: readonly VerbDefinition[];
  /** Options for each verb that has them. */
  readonly shared: OptionBag;
}

/** Checks all the options, and gives those that are not options of every stage. */
export function extensionsIn(name: string, given: ChainOptions | undefined): Extensions {
  const options = { ...settingOptions, ...extensionOptions };
  const { verbs, functions } = checkOptions({ name, options }, given);
  return { verbs: [...verbs, ...VERBS], shared: { functions } };
}
