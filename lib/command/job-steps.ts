// The steps that a command line asks for.
import { badOption } from "../errors/millrace-error.js";
import { chooseReader, chooseWriter } from "../formats/choice.js";
import type { ReaderChoice } from "../formats/core/reading/reader.js";
import { WriterStep } from "../formats/core/writing/writer-step.js";
import type { WriterChoice } from "../formats/core/writing/writer.js";
import { fileNameOf } from "../records/origin.js";
import { checkOptions, type OptionBag } from "../options/options.js";
import type { Batch, Host, Step } from "../stream/step.js";
import { colorFlags } from "./colors.js";
import type { CommandLine } from "./command-line.js";
import { inputOptions, outputOptions } from "./format-flags.js";
import { separatorsOf } from "./separators.js";
import { verbSteps } from "./verb-steps.js";

export function readerOf(line: CommandLine): ReaderChoice {
  const reader = chooseReader(inputOptions(line.formats));
  const { input } = line.formats;
  // Flags for other formats do no harm as a rule, but this one would have changed the records.
  const wantsFields = input.bagOf("parquet").fields !== undefined;
  const mayBeColumnar = reader.auto && input.format === undefined;
  if (wantsFields && !mayBeColumnar && !("fields" in reader.definition.options)) {
    throw badOption("--fields is only for Parquet and Arrow input", "Use the verb cut.");
  }
  return reader;
}

export function writerOf(line: CommandLine): WriterChoice {
  const { isOn, key, value } = checkOptions(colorFlags, line.colors);
  return chooseWriter(
    outputOptions(line.formats, isOn ? { colors: { key, value } } : {}),
    line.outputName,
  );
}

/** The verbs and the writer. `handedIn` is what a program adds to every `put` and `filter`. */
export function stepsAfterReader(line: CommandLine, host: Host, handedIn: OptionBag = {}): Step[] {
  const { formats, job } = line;
  // The writer is made first: if it refuses an option, no verb has yet been made that would need
  // closing.
  const writer = new WriterStep(writerOf(line), host);
  const forPrograms = { ...handedIn, load: job.load, separators: separatorsOf(formats) };
  const steps = verbSteps(line.verbs, { formats, forPrograms }, host);
  if (job.reportEvery !== undefined) steps.unshift(countReporter(job.reportEvery));
  return [...steps, writer];
}

function countReporter(every: number): Step {
  return {
    write(batch: Batch) {
      for (const item of batch.items) {
        if (typeof item === "string" || item.nr % every !== 0 || !item.file) continue;
        const { nr, file } = item;
        process.stderr.write(
          `NR=${nr} FNR=${nr - file.recordsBefore} FILENAME=${fileNameOf(file)}\n`,
        );
      }
      return [batch];
    },
    end: () => [],
  };
}
