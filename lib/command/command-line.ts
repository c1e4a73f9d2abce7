// Miller's command line: main flags, verbs, and files.
import { badOption, locate } from "../errors/millrace-error.js";
import {
  type Checked,
  checkOptions,
  type Configurable,
  type OptionBag,
} from "../options/options.js";
import { colorFlags } from "./colors.js";
import { Flags } from "./flags.js";
import { addFormatFlags, type Formats, GENERATED, noFormats } from "./format-flags.js";
import { followFlags, generatorFlags, jobFlags, processFlags, settingFlags } from "./main-flags.js";
import { readVerbChain, type VerbCall, VERBS } from "./verb-chain.js";
import { readWords, type Vocabulary } from "./word-order.js";

/** What a command line says. */
export interface CommandLine {
  /** The file that the output replaces. Its extension may say which variant of a format to write. */
  readonly outputName?: string;
  readonly job: Checked<typeof jobFlags.options>;
  readonly process: Checked<typeof processFlags.options>;
  /**
   * The options of every stage. They, `colors` and `following` are not checked yet, since the
   * caller may add to them.
   */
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

interface Grammar extends Vocabulary {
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
  "--cluster",
  "--output-dir",
  "--cpuprofile",
  "--traceprofile",
  "--profile",
  "-P",
];

export function parseCommandLine(given: readonly string[], grammar: Grammar = {}): CommandLine {
  const job: OptionBag = {};
  const forProcess: OptionBag = {};
  const generator: OptionBag = {};
  const line = { settings: {}, colors: {}, following: {}, tool: {}, formats: noFormats() };

  const main = new Flags();
  main.addOptions(jobFlags, job);
  main.addOptions(processFlags, forProcess);
  main.addOptions(generatorFlags, generator);
  main.addOptions(settingFlags, line.settings);
  main.addOptions(colorFlags, line.colors);
  main.addOptions(followFlags, line.following);
  addFormatFlags(main, line.formats);
  for (const flag of grammar.defaults ?? []) readDefault(main, flag);
  const defaultsNameFiles = job.files !== undefined;

  const flags = grammar.tool ? toolFlags(grammar.tool, line.tool, main) : main;
  const { verbs, files } = readWords([...given], flags, grammar);
  main.finish();
  flags.finish();

  // This is checked only on the pass without .mlrrc, whose flags may be meant for other jobs.
  if (!grammar.defaults && Object.keys(line.following).length > 0 && !job.follow) {
    throw badOption("--checkpoint, --no-drain and the other flags for following need --follow");
  }
  if (job.inPlace && defaultsNameFiles) {
    throw badOption("-I would also replace the files that .mlrrc names", "Add --norc.");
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
    process: checkOptions(processFlags, forProcess),
  };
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
