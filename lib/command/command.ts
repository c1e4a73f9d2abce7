import { badOption } from "../errors/millrace-error.js";
import { ReaderStep } from "../formats/reading/reader-step.js";
import { splitSettings, type StageOptions } from "../stream/settings.js";
import { Stage } from "../stream/stage.js";
import type { Host, Step } from "../stream/step.js";
import type { ByteTransform } from "../stream/streams.js";
import { parseCommandLine, readerOf, stepsAfterReader } from "./command-line.js";
import { toWords } from "./words.js";

/** A command line without input files, such as `--icsv --ojson sort -nr x`, as one stream of bytes. */
export function command(words: string | readonly string[], options?: StageOptions): ByteTransform {
  const line = parseCommandLine(toWords(words));
  if (line.job.files.length > 0) {
    throw badOption(
      `command: it reads what is piped in, and cannot take the file "${line.job.files[0]}"`,
    );
  }
  const { settings, rest } = splitSettings("command", { ...options, ...line.settings });
  const steps = (host: Host): Step[] => [
    new ReaderStep(readerOf(line), host),
    ...stepsAfterReader(line, rest, host),
  ];
  return new Stage({ from: "bytes", to: "bytes", settings, steps });
}
