// Reads `verb flags then verb flags ...`.
import { badOption } from "../errors/millrace-error.js";
import type { OptionBag } from "../options/options.js";
import { definitionOf, type VerbDefinition } from "../stream/verb.js";
import * as verbs from "../verbs/index.js";
import { windowedDefinition } from "../verbs/windowed/windowed.js";
import { Flags, isFlag, isThen } from "./flags.js";
import { addFormatFlags, type Formats, noFormats } from "./format-flags.js";
import { settingFlags } from "./main-flags.js";
import { UnknownWord } from "./unknown-word.js";
import { splitWords } from "./words.js";

export const VERBS: readonly VerbDefinition[] = [
  ...Object.values(verbs).flatMap((made) => definitionOf(made) ?? []),
  windowedDefinition,
];

/** A verb as a command line gives it. */
export interface VerbCall {
  readonly definition: VerbDefinition;
  readonly options: OptionBag;
  /** The format flags among its own, which override the main ones. */
  readonly formats: Formats;
  /** The settings among its own flags, such as `--ofmt`, which also override the main ones. */
  readonly settings: OptionBag;
  /** The verbs that `windowed` runs on each window. */
  readonly inner?: readonly VerbCall[];
}

/** Takes `verb flags then verb flags ...` from the front of `words`. */
export function readVerbChain(words: string[], definitions: readonly VerbDefinition[]): VerbCall[] {
  const calls: VerbCall[] = [];
  do {
    if (isThen(words[0])) words.shift();
    calls.push(readVerb(words, definitions));
  } while (isThen(words[0]));
  return calls;
}

/** Reads words that must all belong to verbs. `owner` starts the message if they do not. */
export function readWholeChain(
  owner: string,
  words: string[],
  definitions: readonly VerbDefinition[],
): VerbCall[] {
  const calls = readVerbChain(words, definitions);
  if (words.length > 0) {
    throw badOption(`${owner}: expected "then" or the end, but found "${words[0]}"`);
  }
  return calls;
}

function findVerb(name: string, definitions: readonly VerbDefinition[]): VerbDefinition {
  const definition = definitions.find((known) => known.name === name);
  if (definition) return definition;
  throw new UnknownWord("verb", name, {
    known: definitions.map((known) => known.name),
    hint: hintForMisplaced(name),
  });
}

function hintForMisplaced(word: string): string | undefined {
  if (word === "mlr" || word === "millrace") return "Leave out the name of the program.";
  if (isFlag(word)) return "Main flags go before the first verb, and chain() takes none.";
  return /[./]/.test(word) ? `Files come after a verb, as in "cat ${word}".` : undefined;
}

/** Whether the words go on with `then` and a verb. Alone, `then` may be a text or a file. */
export function startsWithThenVerb(
  words: readonly string[],
  definitions: readonly VerbDefinition[],
): boolean {
  return isThen(words[0]) && definitions.some((known) => known.name === words[1]);
}

function readVerb(words: string[], definitions: readonly VerbDefinition[]): VerbCall {
  const name = words.shift();
  if (name === undefined) throw badOption("a verb is missing at the end");
  const definition = findVerb(name, definitions);
  const call: VerbCall = { definition, options: {}, formats: noFormats(), settings: {} };
  const flags = flagsOf(call);
  flags.read(words);
  flags.finish();
  refuseRivalPresets(definition, flags.seen);

  if (definition === windowedDefinition) {
    return { ...call, inner: readInnerVerbs(words, definitions) };
  }
  for (const [optionName, { positional, type }] of Object.entries(definition.options)) {
    // A flag may have given it already, as -f gives the expression of put.
    if (!positional || call.options[optionName] !== undefined) continue;
    if (startsWithThenVerb(words, definitions)) continue;
    const word = words.shift();
    if (word === undefined) break;
    call.options[optionName] = type.parse(word);
  }
  return call;
}

/** The verbs of `windowed` are one word. Without quotes, their flags would pass for main flags. */
function readInnerVerbs(words: string[], definitions: readonly VerbDefinition[]): VerbCall[] {
  const hint = "Put them in quotes, as in windowed -n 10 'stats1 -a sum -f x'.";
  const word = startsWithThenVerb(words, definitions) ? undefined : words.shift();
  if (word === undefined) throw badOption("windowed: the verbs for each window are missing", hint);
  const bare = definitions.find(({ name }) => name === word);
  if (bare && hasOwnFlag(bare, words[0])) {
    throw badOption("windowed: the verbs for each window must be one word", hint);
  }
  return readWholeChain("windowed", splitWords(word), definitions);
}

export function hasOwnFlag(definition: VerbDefinition, word: string): boolean {
  const flags = new Flags();
  flags.addOptions(definition, {});
  return flags.has(word);
}

/**
 * Refuses two flags that make different choices for one option, such as `case -u -l`, instead of
 * letting the last win.
 */
function refuseRivalPresets({ name, options }: VerbDefinition, seen: readonly string[]): void {
  for (const { presets = {} } of Object.values(options)) {
    const given = seen.filter((flag) => typeof presets[flag] === "string");
    const rival = given.find((flag) => presets[flag] !== presets[given[0]]);
    if (rival !== undefined) {
      throw badOption(`${name}: ${given[0]} and ${rival} exclude each other`);
    }
  }
}

function flagsOf({ definition, options, formats, settings }: VerbCall): Flags {
  const flags = new Flags(definition);
  flags.addOptions(definition, options);
  if (definition.formatOption) {
    flags.fallBackOn(() => {
      const others = new Flags();
      addFormatFlags(others, formats);
      const { floatFormat, flattenSeparator } = settingFlags.options;
      others.addOptions({ ...settingFlags, options: { floatFormat, flattenSeparator } }, settings);
      return others;
    });
  }
  return flags;
}
