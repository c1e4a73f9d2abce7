import { chooseReader, chooseWriter } from "../formats/choice.js";
import type { ReaderChoice } from "../formats/reading/reader.js";
import { WriterStep } from "../formats/writing/writer-step.js";
import * as type from "../stream/option-types.js";
import {
  type Checked,
  checkOptions,
  type Configurable,
  type OptionBag,
  type OptionTable,
} from "../stream/options.js";
import { settingOptions } from "../stream/settings.js";
import type { Host, Step } from "../stream/step.js";
import { Flags } from "./flags.js";
import { addFormatFlags, type FormatBags, inputOptions, outputOptions } from "./format-flags.js";
import { readVerbChain, type VerbCall, verbSteps } from "./verb-chain.js";

/** The main flags that are about the job as a whole. */
const jobOptions = {
  files: {
    type: { ...type.listOf(type.path), parse: (word: string) => [word] },
    flag: "--from",
    repeats: true,
    default: [],
    help: "An input file, named before the verbs.",
  },
  noInput: { type: type.toggle, flag: "-n", help: "Reads no input at all." },
} satisfies OptionTable;

const job: Configurable<typeof jobOptions> = { name: "millrace", options: jobOptions };

/** What a command line says. */
export interface CommandLine {
  readonly job: Checked<typeof jobOptions>;
  /** The options of every stage, not yet checked. */
  readonly settings: OptionBag;
  readonly formats: FormatBags;
  readonly verbs: readonly VerbCall[];
}

export function parseCommandLine(given: readonly string[]): CommandLine {
  const words = [...given];
  const settings: OptionBag = {};
  const jobBag: OptionBag = {};
  const formats: FormatBags = { input: {}, output: {} };
  const flags = new Flags("");
  flags.addOptions({ options: settingOptions }, settings);
  flags.addOptions(job, jobBag);
  addFormatFlags(flags, formats);

  flags.read(words);
  const verbs = words.length > 0 ? readVerbChain(words) : [];
  flags.read(words);
  if (words.length > 0) jobBag.files = words;
  return { job: checkOptions(job, jobBag), settings, formats, verbs };
}

export function readerOf(line: CommandLine): ReaderChoice {
  return chooseReader(inputOptions(line.formats));
}

/** The verbs and the writer. */
export function stepsAfterReader(line: CommandLine, shared: OptionBag, host: Host): Step[] {
  const writer = chooseWriter(outputOptions(line.formats));
  return [...verbSteps(line.verbs, line.formats, shared, host), new WriterStep(writer, host)];
}
