/// <reference types="node" preserve="true" />
import type { Transform } from "node:stream";
import type { CommandLine } from "../command/command-line.js";
import { prepareCommand } from "../command/command.js";
import { type ChainOptions, chainOptions } from "../command/extensions.js";
import { readerOf, writerOf } from "../command/job-steps.js";
import type { MillraceError } from "../errors/millrace-error.js";
import { extensionFor } from "../formats/core/writing/writer.js";
import * as type from "../options/option-types.js";
import { checkOptions, type Given, type OptionTable, pickOptions } from "../options/options.js";
import { reportWarning } from "../stream/host.js";
import type { StageMaker } from "../stream/stage-maker.js";
import type { Reporting } from "../stream/streams.js";
import { allInOne, oneByOne } from "./gulp/plugins.js";
import type { Job } from "./gulp/runner.js";

/** The Vinyl file that stages are made for. */
export interface GulpFile {
  /** Its full path. */
  readonly path: string;
  /** Its path from the base of the glob. */
  readonly relative: string;
  /** The folder that it is in. */
  readonly dirname: string;
  /** Its name, such as `orders.csv`. */
  readonly basename: string;
  /** Its name without the extension. */
  readonly stem: string;
  /** Its extension, such as `.csv`. */
  readonly extname: string;
}

const pluginOptions = {
  extname: {
    type: type.text,
    help: "The extension of the files that come out, such as `.json`. The default is that of the output format.",
  },
  concat: {
    type: type.text,
    help: "Runs all files through one pipeline, into one file of this name, such as `all.csv`.",
  },
  skipBadFiles: {
    type: type.toggle,
    help: "Reports a file that fails, gives no output for it, and goes on with the next.",
  },
  onBadFile: {
    type: type.callback<(error: MillraceError) => void>(),
    help: "Skips bad files, and is told of each. Without it, a skipped file is a `warning`.",
  },
} satisfies OptionTable;

/** The options of the gulp plugin. */
export type GulpOptions = Given<typeof pluginOptions>;

/** Converts each file by a command line, such as `--icsv --ojson sort -nr total`. */
export default function millrace(
  commandLine: string | readonly string[],
  options?: GulpOptions & ChainOptions,
): Reporting & Transform;
/** Converts each file with the stages that a function makes for it, a reader first and a writer last. */
export default function millrace(
  makeStages: (file: GulpFile) => ReturnType<StageMaker>,
  options?: GulpOptions,
): Reporting & Transform;
/** Converts each file with the fresh stages that a function makes, a reader first and a writer last. */
export default function millrace(
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- `Parameters<typeof millrace>` takes the last signature, which must stay as it is.
  makeStages: StageMaker,
  options?: GulpOptions,
): Reporting & Transform;
export default function millrace(
  job: string | readonly string[] | ((file: never) => ReturnType<StageMaker>),
  given: GulpOptions & ChainOptions = {},
): Transform {
  const isFunction = typeof job === "function";
  const options = checkOptions(
    { name: "millrace/gulp", options: { ...(isFunction ? {} : chainOptions), ...pluginOptions } },
    given,
  );
  const { makeStages, extension } = isFunction
    ? { makeStages: givingFile(job) }
    : commandJob(job, pickOptions(chainOptions, given));
  const warn = (error: MillraceError): void => {
    reportWarning(plugin, error);
  };
  const onBadFile = options.onBadFile ?? (options.skipBadFiles ? warn : undefined);
  const plugin =
    options.concat === undefined
      ? oneByOne({ makeStages, onBadFile }, options.extname ?? extension)
      : allInOne({ makeStages, onBadFile }, options.concat);
  return plugin;
}

// So that `require("millrace/gulp")` gives the plugin itself.
export { millrace as "module.exports" };

/** A function such as `(count = 5) => ...` asks for no file, and must keep its default. */
function givingFile(make: (file: never) => ReturnType<StageMaker>): Job["makeStages"] {
  return (file) => (make.length > 0 ? make(file as never) : (make as StageMaker)());
}

function commandJob(
  words: string | readonly string[],
  options: ChainOptions,
): { makeStages: Job["makeStages"]; extension?: string } {
  const { line, makeStage } = prepareCommand(words, options);
  // A bad option or expression should throw where the gulpfile has it.
  makeStage().destroy();
  const followsInput = line.formats.output.format === undefined && readerOf(line).auto;
  return {
    makeStages: (_, outputName) => makeStage(outputName),
    extension: followsInput ? undefined : extensionOfOutput(line),
  };
}

/** The format's usual extension, unless a flag asks for a variant that has another. */
function extensionOfOutput(line: CommandLine): string | undefined {
  const usual = writerOf(line).definition.format.extensions.at(0);
  return usual && extensionFor(writerOf({ ...line, outputName: `output${usual}` }));
}
