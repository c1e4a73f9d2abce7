/// <reference types="node" preserve="true" />
import { extname, join } from "node:path";
import { PassThrough, Readable, type Transform, type TransformCallback } from "node:stream";
import { buffer } from "node:stream/consumers";
import { objectTransform } from "through2";
import { prepareCommand } from "../command/command.js";
import { type ChainOptions, chainOptions } from "../command/extensions.js";
import { readerOf, writerOf } from "../command/job-steps.js";
import { formatOf } from "../formats/core/writing/writer.js";
import { withoutCompressionExtension } from "../io/codecs/compression.js";
import * as type from "../options/option-types.js";
import { checkOptions, type Given, type OptionTable, pickOptions } from "../options/options.js";
import { Stage } from "../stream/stage.js";
import type { StageMaker } from "../stream/stage-maker.js";
import type { Reporting } from "../stream/streams.js";
import { convert, type Input, stagesFor } from "./gulp/conversion.js";

/** As much of a Vinyl file as the plugin uses. */
interface File extends Input {
  readonly cwd: string;
  readonly base: string;
  readonly constructor: new (options: { cwd: string; base: string; path: string }) => File;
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
} satisfies OptionTable;

/** The options of the gulp plugin. */
export type GulpOptions = Given<typeof pluginOptions>;

/** Converts each file by a command line, such as `--icsv --ojson sort -nr total`. */
export default function millrace(
  commandLine: string | readonly string[],
  options?: GulpOptions & ChainOptions,
): Reporting & Transform;
/** Converts each file with the fresh stages that a function makes, a reader first and a writer last. */
export default function millrace(
  makeStages: StageMaker,
  options?: GulpOptions,
): Reporting & Transform;
export default function millrace(
  job: string | readonly string[] | StageMaker,
  given: GulpOptions & ChainOptions = {},
): Transform {
  const isFunction = typeof job === "function";
  const options = checkOptions(
    { name: "millrace/gulp", options: { ...(isFunction ? {} : chainOptions), ...pluginOptions } },
    given,
  );
  const { makeStages, extension } = isFunction
    ? { makeStages: job }
    : commandJob(job, pickOptions(chainOptions, given));
  if (options.concat !== undefined) return allInOne(makeStages, options.concat);
  return oneByOne(makeStages, options.extname ?? extension);
}

// So that `require("millrace/gulp")` gives the plugin itself.
export { millrace as "module.exports" };

function commandJob(
  words: string | readonly string[],
  options: ChainOptions,
): { makeStages: StageMaker; extension?: string } {
  const { line, makeStage } = prepareCommand(words, options);
  // A bad option or expression should throw where the gulpfile has it.
  makeStage().destroy();
  const followsInput = line.formats.output.format === undefined && readerOf(line).auto;
  const extension = followsInput ? undefined : writerOf(line).definition.format.extensions.at(0);
  return { makeStages: makeStage, extension };
}

function oneByOne(makeStages: StageMaker, given: string | undefined): Transform {
  const plugin = objectTransform(async (file: File) => {
    const { path, contents } = file;
    if (contents === null) return file;
    const stages = stagesFor(file, makeStages, plugin, withExtension(path, given ?? ""));
    const converted = convert([{ path, contents }], stages);
    file.contents = Buffer.isBuffer(contents)
      ? await buffer(converted)
      : streamOf(converted, plugin);
    const extension = given ?? formatOf(stages[stages.length - 1])?.extensions.at(0);
    if (extension !== undefined) file.path = withExtension(path, extension);
    // Under --auto the file keeps its format, but comes out unpacked.
    else if (stages.at(-1) instanceof Stage) file.path = withoutCompressionExtension(path);
    return file;
  }) as Transform;
  return plugin;
}

function allInOne(makeStages: StageMaker, name: string): Transform {
  const files = new PassThrough({ objectMode: true });
  let finished: Promise<void> | undefined;

  /** The output is a stream, and goes out at once, if the first file is one. */
  async function startOutput(first: File): Promise<void> {
    // Cloning a file with stream contents would fork the stream, and the unread fork would stall it.
    const { cwd, base } = first;
    const output = new first.constructor({ cwd, base, path: join(base, name) });
    const converted = convert(files, stagesFor(first, makeStages, plugin, name));
    output.contents = Buffer.isBuffer(first.contents)
      ? await buffer(converted)
      : streamOf(converted, plugin);
    plugin.push(output);
  }

  const plugin = objectTransform(
    (file: File, _: unknown, done: TransformCallback) => {
      if (file.contents === null) {
        done();
        return;
      }
      finished ??= startOutput(file).catch((error: unknown) => void plugin.destroy(error as Error));
      files.write(file, () => {
        done();
      });
    },
    (done: TransformCallback) => {
      files.end();
      void Promise.resolve(finished).then(() => {
        done();
      });
    },
  ) as Transform;
  return plugin.on("close", () => {
    if (!files.writableEnded) files.destroy();
  });
}

/** A failure of the contents fails the plugin's stream as well. */
function streamOf(converted: AsyncIterable<unknown>, plugin: Transform): Readable {
  return Readable.from(converted, { objectMode: false }).on("error", (error) =>
    plugin.destroy(error),
  );
}

function withExtension(path: string, extension: string): string {
  const plain = withoutCompressionExtension(path);
  const dot = /^[a-z\d]/i.test(extension) ? "." : "";
  return plain.slice(0, plain.length - extname(plain).length) + dot + extension;
}
