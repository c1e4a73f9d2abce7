// The main flags that are neither about formats nor options of every stage.
import { badOption } from "../errors/millrace-error.js";
import { followOptions, stopOptions } from "../io/follow/follow-options.js";
import * as type from "../options/option-types.js";
import type { Configurable, OptionTable, OptionType, Shortcut } from "../options/options.js";
import { settingOptions } from "../stream/settings.js";
import { type FlagSource, WORD_LIST } from "./flags.js";
import { readLines } from "./words.js";
import { threadOptions } from "./thread-options.js";

/** A list of paths. Unlike other lists it is not split at commas, which a path may contain. */
const paths: OptionType<readonly string[]> = {
  ...type.listOf(type.path),
  placeholder: "file",
  parse: (word) => [word],
};

/** A flag that adds paths to a list. */
function adding(option: string, pathsIn: (word: string) => string[]): Shortcut["apply"] {
  return (word, sofar) => ({ [option]: [sofar[option] ?? [], pathsIn(word)].flat() });
}

const jobOptions = {
  files: {
    type: paths,
    flag: "--from",
    repeats: true,
    default: [],
    help: "An input file, named before the verbs. It may be given several times. Files after the verbs are read after these.",
  },
  noInput: { type: type.toggle, flag: "-n", help: "Reads no input at all." },
  inPlace: {
    type: type.toggle,
    flag: "-I",
    help: "Replaces each input file with its own output. A file stays as it was if anything fails.",
  },
  follow: {
    type: type.toggle,
    flag: "--follow",
    help: "Keeps reading files as they grow and are rotated. A glob in quotes also finds new files. Ctrl-C or SIGTERM then ends the input, so that end blocks and summaries still come out.",
  },
  load: {
    type: paths,
    flag: "--load",
    repeats: true,
    default: [],
    help: "A file of functions and statements for every put and filter, or a folder whose `*.mlr` files are all taken.",
  },
  reportEvery: {
    type: type.positiveInteger,
    flag: "--nr-progress-mod",
    help: "Prints the record count and the file name to standard error each time this many records have been read.",
  },
  ...threadOptions,
  cluster: {
    type: { ...type.text, placeholder: "url" },
    flag: "--cluster",
    help: "Runs the job on the workers of this Redis or Postgres queue; see `millrace worker --help`.",
  },
  showPlan: {
    type: type.toggle,
    flag: "--show-plan",
    help: "Prints which verbs would run on threads, and why the others would not, instead of running the job.",
  },
  showCode: {
    type: type.toggle,
    flag: "--show-code",
    help: "Prints a TypeScript program that does the same with the library, instead of running the job.",
  },
} satisfies OptionTable;

/** The flags about the job as a whole. */
export const jobFlags: Configurable<typeof jobOptions> = {
  name: "main flags",
  options: jobOptions,
  shortcuts: [
    {
      flag: "--mfrom",
      placeholder: WORD_LIST,
      help: "Several input files, named before the verbs.",
      apply: adding("files", (word) => [word]),
    },
    {
      flag: "--files",
      placeholder: "file",
      help: "A file with the name of an input file on each line.",
      apply: adding("files", (list) => readLines(list).filter((line) => line !== "")),
    },
    {
      flag: "--mload",
      placeholder: WORD_LIST,
      help: "Like --load, for several files.",
      apply: adding("load", (word) => [word]),
    },
  ],
};

/** The flags of the options that every stage has. */
export const settingFlags: FlagSource = {
  options: settingOptions,
  shortcuts: ["e", "f", "g"].map((letter) => ({
    flag: `--ofmt${letter}`,
    placeholder: "n",
    help: `Short for --ofmt %.{n}${letter}.`,
    apply: (word) => ({ floatFormat: `%.${type.count.check(type.count.parse(word))}${letter}` }),
  })),
};

/** The flags that go with --follow. */
export const followFlags: FlagSource = { options: { ...followOptions, ...stopOptions } };

const numberText = { ...type.text, placeholder: "n" };

const generatorOptions = {
  isOn: {
    type: type.toggle,
    flag: "--igen",
    help: "Makes up records with a running number, instead of reading any. Each --gen flag implies it.",
  },
  field: {
    type: type.name,
    flag: "--gen-field-name",
    default: "i",
    help: "The field of the running number.",
  },
  start: { type: numberText, flag: "--gen-start", default: "1", help: "The first number." },
  stop: { type: numberText, flag: "--gen-stop", default: "100", help: "The last number." },
  step: {
    type: numberText,
    flag: "--gen-step",
    default: "1",
    help: "What is added to each number to get the next.",
  },
} satisfies OptionTable;

/** The flags of generated input. */
export const generatorFlags: Configurable<typeof generatorOptions> = {
  name: "--igen",
  options: generatorOptions,
};

const processOptions = {
  profile: {
    type: type.name,
    flag: ["--profile", "-P"],
    help: "Also applies the section `[name]` of .mlrrc.",
  },
  skipRc: { type: type.toggle, flag: "--norc", help: "Reads no .mlrrc." },
  errorsAsJson: {
    type: type.toggle,
    flag: "--errors-json",
    help: "Reports a failure as a JSON object on standard error.",
  },
  time: {
    type: type.toggle,
    flag: "--time",
    help: "Prints to standard error how many seconds the job took.",
  },
  cpuProfile: {
    type: type.path,
    flag: "--cpuprofile",
    help: "Writes a CPU profile of the job, which Chrome's developer tools can show.",
  },
  trace: {
    type: type.toggle,
    flag: "--traceprofile",
    help: "Writes a trace of garbage collection and file access to `node_trace.1.log`.",
  },
} satisfies OptionTable;

/** The flags that only the `millrace` command acts on. */
export const processFlags: Configurable<typeof processOptions> = {
  name: "main flags",
  options: processOptions,
  shortcuts: [
    {
      flag: "-s",
      placeholder: "file",
      help: "As the first word, takes the start of the command line from a file, in which `#` starts a comment.",
      apply: mustComeFirst,
    },
    {
      flag: "--s-no-comment-strip",
      placeholder: "file",
      help: "Like -s, but `#` is a character like any other.",
      apply: mustComeFirst,
    },
  ],
};

/**
 * `-s file` is replaced by the file's words before parsing, so the parser meets it only where it is
 * misplaced.
 */
function mustComeFirst(): never {
  throw badOption("must be the first word of the command line");
}
