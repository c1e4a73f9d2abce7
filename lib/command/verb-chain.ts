import { didYouMean } from "../errors/did-you-mean.js";
import { badOption } from "../errors/millrace-error.js";
import { checkOptions, type OptionBag, pickOptions } from "../stream/options.js";
import type { Host, Step } from "../stream/step.js";
import { VerbStep } from "../stream/verb-step.js";
import { definitionOf, type VerbDefinition } from "../stream/verb.js";
import * as verbs from "../verbs/index.js";
import { Flags } from "./flags.js";
import { addFormatFlags, type FormatBags, inputOptions, outputOptions } from "./format-flags.js";

export const VERBS = Object.values(verbs).flatMap((made) => definitionOf(made) ?? []);

/** A verb as a command line gives it. */
export interface VerbCall {
  readonly definition: VerbDefinition;
  readonly options: OptionBag;
  /** The format flags among its own, which override the main ones. */
  readonly formats: FormatBags;
}

/** Takes `verb flags then verb flags ...` from the front of `words`. */
export function readVerbChain(
  words: string[],
  definitions: readonly VerbDefinition[] = VERBS,
): VerbCall[] {
  const calls: VerbCall[] = [];
  do {
    if (words[0] === "then") words.shift();
    calls.push(readVerb(words, definitions));
  } while (words[0] === "then");
  return calls;
}

function readVerb(words: string[], definitions: readonly VerbDefinition[]): VerbCall {
  const name = words.shift();
  if (name === undefined) throw badOption("a verb is missing at the end");
  const definition = definitions.find((known) => known.name === name);
  if (!definition) {
    throw badOption(
      `there is no verb "${name}"`,
      didYouMean(
        name,
        definitions.map((known) => known.name),
      ),
    );
  }

  const call: VerbCall = { definition, options: {}, formats: { input: {}, output: {} } };
  const flags = new Flags(`${name}: `);
  flags.addOptions(definition, call.options);
  if (definition.formatOption) {
    const formatFlags = new Flags("");
    addFormatFlags(formatFlags, call.formats);
    flags.addFallbacks(formatFlags);
  }
  flags.read(words);

  for (const [optionName, { positional, type }] of Object.entries(definition.options)) {
    // A flag may have given it already, as -f gives the expression of put.
    if (!positional || call.options[optionName] !== undefined || words[0] === "then") continue;
    const word = words.shift();
    if (word !== undefined) call.options[optionName] = type.parse(word);
  }
  return call;
}

/** `shared` holds options, such as `functions`, for each verb that has them. */
export function verbSteps(
  calls: readonly VerbCall[],
  main: FormatBags,
  shared: OptionBag,
  host: Host,
): Step[] {
  return calls.map(({ definition, options, formats }) => {
    const given = { ...pickOptions(definition.options, shared), ...options };
    if (definition.formatOption) {
      const { name, side } = definition.formatOption;
      const own = { ...main, [side]: { ...main[side], ...formats[side] } };
      given[name] = side === "input" ? inputOptions(own) : outputOptions(own);
    }
    return new VerbStep(definition, checkOptions(definition, given), host);
  });
}
