import type { EventEmitter } from "node:events";
import { relative } from "node:path";
import { type Duplex, PassThrough, pipeline, Readable, type Stream } from "node:stream";
import { badOption, locate, messageOf, MillraceError } from "../../errors/millrace-error.js";
import { fileStart } from "../../formats/core/reading/inputs-step.js";
import { checkWritable } from "../../io/codecs/compress-step.js";
import { compressionOfName } from "../../io/codecs/compression.js";
import { freshStages, type StageMaker } from "../../stream/stage-maker.js";
import { Stage } from "../../stream/stage.js";

const NO_WRITER = "the last stage must be a writer, such as writeJson()";

export interface Input {
  contents: Buffer | Stream | null;
  path: string;
}

/** Makes the stages for a file, and passes on those of their events that the plugin has listeners for. */
export function stagesFor(
  { path }: Input,
  makeStages: StageMaker,
  plugin: EventEmitter,
  outputName: string,
): Duplex[] {
  try {
    const stages = freshStages("millrace/gulp", makeStages);
    checkEnds(stages);
    // Only a foreign last stage could compress the output as its name promises.
    if (stages.at(-1) instanceof Stage) checkWritable(compressionOfName(outputName), outputName);
    for (const event of ["warning", "badRecord"]) {
      if (plugin.listenerCount(event) === 0) continue;
      for (const stage of stages) stage.on(event, (error: unknown) => plugin.emit(event, error));
    }
    return stages;
  } catch (error) {
    throw pluginError(error, displayName(path));
  }
}

function checkEnds(stages: readonly Duplex[]): void {
  const [first, last] = [stages.at(0), stages.at(-1)];
  if (first instanceof Stage && first.writableObjectMode) {
    throw badOption("the first stage must be a reader, such as readCsv()");
  }
  if (last instanceof Stage && (last.readableObjectMode || !last.readable)) {
    throw badOption(NO_WRITER);
  }
}

/** What comes out when the contents of files go, one after another, through one set of stages. */
export async function* convert(
  files: Iterable<Input> | AsyncIterable<Input>,
  stages: readonly Duplex[],
): AsyncGenerator<string | Uint8Array> {
  let name: string | undefined;

  async function* chunks(): AsyncGenerator {
    for await (const { path, contents } of files) {
      name = displayName(path);
      yield fileStart(name);
      if (Buffer.isBuffer(contents)) yield contents;
      else yield* bytesOf(contents as Readable);
    }
  }

  try {
    // In byte mode, a record from a foreign last stage would be an uncaught exception.
    const output = new PassThrough({ objectMode: true, highWaterMark: 1 });
    // A failure destroys the output, and is thrown by reading it.
    pipeline([Readable.from(chunks(), { highWaterMark: 1 }), ...stages, output], () => undefined);
    for await (const chunk of output as AsyncIterable<unknown>) {
      if (typeof chunk !== "string" && !(chunk instanceof Uint8Array)) throw badOption(NO_WRITER);
      yield chunk;
    }
  } catch (error) {
    throw pluginError(error, name);
  }
}

/** The async iterator of gulp 5's own streams never ends, and older ones have none. */
async function* bytesOf(contents: Readable): AsyncGenerator {
  const bytes = new PassThrough();
  contents.on("error", (error) => bytes.destroy(error)).pipe(bytes);
  try {
    yield* bytes;
  } finally {
    contents.destroy();
  }
}

/** Files under the working folder go by their relative paths, as they would on a command line. */
function displayName(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") ? path : short;
}

/** A `MillraceError` with the properties by which gulp reports a plugin's failure. */
function pluginError(thrown: unknown, file: string | undefined): MillraceError {
  const own =
    thrown instanceof MillraceError
      ? thrown
      : new MillraceError("PROGRAM_FAILED", messageOf(thrown), { cause: thrown });
  const error = locate(own, { file }) as MillraceError;
  return Object.assign(error, {
    plugin: "millrace",
    fileName: error.file ?? file,
    lineNumber: error.line,
    showStack: false,
    toString: () => `Error in plugin "millrace": ${error.message}`,
  });
}
