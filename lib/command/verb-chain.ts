import { badOption } from "../errors/millrace-error.js";
import { checkOptions, type OptionBag, pickOptions } from "../stream/options.js";
import { type Settings, splitSettings } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import { VerbStep } from "../stream/verb-step.js";
import { definitionOf, type VerbDefinition } from "../stream/verb.js";
import * as verbs from "../verbs/index.js";
import { windowedDefinition } from "../verbs/windowed.js";
import { Flags, isThen } from "./flags.js";
import {
  addFormatFlags,
  type Formats,
  inputOptions,
  noFormats,
  outputOptions,
} from "./format-flags.js";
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
  /** Likewise `--ofmt` and the like. */
  readonly settings: OptionBag;
  /** The verbs that `windowed` runs on each window. */
  inner?: readonly VerbCall[];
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
    hint: /[./]/.test(name) ? `Files come after a verb, as in "cat ${name}".` : undefined,
  });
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

  for (const [optionName, { positional, type }] of Object.entries(definition.options)) {
    // A flag may have given it already, as -f gives the expression of put.
    if (!positional || call.options[optionName] !== undefined) continue;
    // "then" and "+" are also texts that one may want to replace.
    if (isThen(words[0]) && definitions.some((known) => known.name === words[1])) continue;
    const word = words.shift();
    if (word === undefined) break;
    if (definition === windowedDefinition) {
      call.inner = readWholeChain(name, splitWords(word), definitions);
    } else call.options[optionName] = type.parse(word);
  }
  return call;
}

/** Of `-u` and `-l`, which each name a choice, neither is a correction of the other. */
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

/**
 * `main` are the formats of the command line, if there is one. `shared` holds options, such as
 * `functions`, for each verb that has them.
 */
export function verbSteps(
  calls: readonly VerbCall[],
  main: Formats | undefined,
  shared: OptionBag,
  host: Host,
): Step[] {
  return calls.map(({ definition, options, formats, settings, inner }) => {
    const given = { ...pickOptions(definition.options, shared), ...options };
    if (definition.formatOption) {
      const { name, side } = definition.formatOption;
      given[name] = formatOptions(side, formats, main);
    }
    if (inner) given.stage = (outer: Host) => innerStage(inner, main, shared, outer);
    const ownHost = withSettings(host, definition.name, settings);
    return new VerbStep(definition, checkOptions(definition, given), ownHost);
  });
}

function formatOptions(side: keyof Formats, own: Formats, main: Formats | undefined): OptionBag {
  if (!main) return own[side].optionsForAnyFile();
  const merged = { ...main, [side]: main[side].overriddenBy(own[side]) };
  return side === "input" ? inputOptions(merged) : outputOptions(merged);
}

/** Its events are passed on by the verb that runs it, so it has no listeners of its own. */
function innerStage(
  calls: readonly VerbCall[],
  main: Formats | undefined,
  shared: OptionBag,
  outer: Host,
): Stage {
  const settings = { ...outer.settings, onWarning: undefined, onBadRecord: undefined };
  // A generator of its own would, under a seed, draw the same numbers in every window.
  const lent = { random: outer.random, print: outer.print.bind(outer) };
  const steps = (host: Host): Step[] => verbSteps(calls, main, shared, { ...host, ...lent });
  return new Stage({ from: "records", to: "records", settings, steps });
}

function withSettings(host: Host, verbName: string, given: OptionBag): Host {
  const names = Object.keys(given) as (keyof Settings)[];
  if (names.length === 0) return host;
  const { settings } = splitSettings(verbName, given);
  const changed = Object.fromEntries(names.map((name) => [name, settings[name]]));
  return Object.create(host, { settings: { value: { ...host.settings, ...changed } } }) as Host;
}
