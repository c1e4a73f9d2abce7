// Miller's command line: main flags, verbs, and files.
import { badOption, locate } from "../errors/millrace-error.js";
import {
  type Checked,
  checkOptions,
  type Configurable,
  type OptionBag,
} from "../stream/options.js";
import type { VerbDefinition } from "../stream/verb.js";
import { colorFlags } from "./colors.js";
import { Flags, isThen } from "./flags.js";
import { addFormatFlags, type Formats, GENERATED, noFormats } from "./format-flags.js";
import { followFlags, generatorFlags, jobFlags, processFlags, settingFlags } from "./main-flags.js";
import { UnknownWord } from "./unknown-word.js";
import { readVerbChain, type VerbCall, VERBS } from "./verb-chain.js";

/** What a command line says. */
export interface CommandLine {
  readonly job: Checked<typeof jobFlags.options>;
  readonly process: Checked<typeof processFlags.options>;
  /** The options of every stage. These and the next two are unchecked, as more may be added. */
  readonly settings: OptionBag;
  readonly colors: OptionBag;
  readonly following: OptionBag;
  readonly formats: Formats;
  readonly verbs: readonly VerbCall[];
  /** The options of the tool, unchecked. */
  readonly tool: OptionBag;
}

/** A flag from a file of defaults, with its value if it has one. */
export interface DefaultFlag {
  readonly words: readonly string[];
  readonly file: string;
  readonly line: number;
}

export interface Grammar {
  readonly verbs?: readonly VerbDefinition[];
  /** What takes the place of verbs, as the REPL does. Its flags win over the main flags. */
  readonly tool?: Configurable;
  readonly defaults?: readonly DefaultFlag[];
}

/** A file of defaults may have come with the data, so it may neither run nor overwrite anything. */
const BARRED_FROM_DEFAULTS = [
  "--prepipe",
  "--prepipex",
  "--load",
  "--mload",
  "-I",
  "--rejects",
  "--checkpoint",
  "--cpuprofile",
  "--traceprofile",
  "--profile",
  "-P",
];

export function parseCommandLine(given: readonly string[], grammar: Grammar = {}): CommandLine {
  const job: OptionBag = {};
  const process: OptionBag = {};
  const generator: OptionBag = {};
  const line = { settings: {}, colors: {}, following: {}, tool: {}, formats: noFormats() };

  const main = new Flags();
  main.addOptions(jobFlags, job);
  main.addOptions(processFlags, process);
  main.addOptions(generatorFlags, generator);
  main.addOptions(settingFlags, line.settings);
  main.addOptions(colorFlags, line.colors);
  main.addOptions(followFlags, line.following);
  addFormatFlags(main, line.formats);
  for (const flag of grammar.defaults ?? []) readDefault(main, flag);

  const flags = grammar.tool ? toolFlags(grammar.tool, line.tool, main) : main;
  const { verbs, files } = readWords([...given], flags, grammar);
  main.finish();
  flags.finish();

  if (Object.keys(line.following).length > 0 && !job.follow) {
    throw badOption("--checkpoint, --follow-from and --follow-interval need --follow");
  }
  job.files = [job.files ?? [], files].flat();
  if (Object.keys(generator).length > 0 || line.formats.input.format === GENERATED) {
    job.noInput = true;
    verbs.unshift(...generatingVerb(generator));
  }
  return {
    ...line,
    verbs,
    job: checkOptions(jobFlags, job),
    process: checkOptions(processFlags, process),
  };
}

/**
 * Main flags may stand anywhere but among a verb's own. `--` ends those, so that a script can end
 * in `-- "$@"` and be given more flags and more verbs.
 */
function readWords(
  words: string[],
  flags: Flags,
  { verbs: definitions = VERBS, tool }: Grammar,
): { verbs: VerbCall[]; files: string[] } {
  const verbs: VerbCall[] = [];
  const files: string[] = [];
  flags.read(words);
  while (words.length > 0) {
    const startsVerb = !tool && files.length === 0 && (verbs.length === 0 || isThen(words[0]));
    if (words[0] === "--") words.shift();
    else if (startsVerb) verbs.push(...readVerbs(words, definitions, flags));
    else files.push(...words.splice(0, 1));
    flags.read(words);
  }
  return { verbs, files };
}

function readVerbs(
  words: string[],
  definitions: readonly VerbDefinition[],
  main: Flags,
): VerbCall[] {
  try {
    return readVerbChain(words, definitions);
  } catch (error) {
    if (!(error instanceof UnknownWord) || !error.owner || !main.has(error.word)) throw error;
    const { word, owner, suggestion } = error;
    // A single letter is more likely a slip for one of the verb's own.
    if (!word.startsWith("--") || suggestion !== undefined) throw error;
    const hint = "Main flags go before the verb, or after a -- that ends its own.";
    throw new UnknownWord("flag", word, { known: [], owner, hint });
  }
}

function readDefault(flags: Flags, { words: given, ...place }: DefaultFlag): void {
  try {
    const words = [...given];
    flags.read(words);
    const barred = flags.seen.find((flag) => BARRED_FROM_DEFAULTS.includes(flag));
    if (barred !== undefined) throw badOption(`${barred} is allowed only on the command line`);
    if (words.length > 0) throw badOption(`expected one flag, but found "${words[0]}"`);
  } catch (error) {
    throw locate(error, place);
  }
}

function toolFlags(tool: Configurable, bag: OptionBag, main: Flags): Flags {
  const flags = new Flags(tool);
  flags.addOptions(tool, bag);
  flags.fallBackOn(() => main);
  return flags;
}

function generatingVerb(given: OptionBag): VerbCall[] {
  const { field, start, stop, step } = checkOptions(generatorFlags, given);
  const words = ["seqgen", "-f", field, "--start", start, "--stop", stop, "--step", step];
  return readVerbChain(words, VERBS);
}
