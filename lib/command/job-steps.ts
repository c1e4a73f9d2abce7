// The steps that a command line asks for.
import { chooseReader, chooseWriter } from "../formats/choice.js";
import type { ReaderChoice } from "../formats/reading/reader.js";
import { WriterStep } from "../formats/writing/writer-step.js";
import type { WriterChoice } from "../formats/writing/writer.js";
import { fileNameOf } from "../records/origin.js";
import { checkOptions, type OptionBag } from "../stream/options.js";
import type { Batch, Host, Step } from "../stream/step.js";
import { colorFlags } from "./colors.js";
import type { CommandLine } from "./command-line.js";
import { inputOptions, outputOptions } from "./format-flags.js";
import { separatorsOf } from "./separators.js";
import { verbSteps } from "./verb-chain.js";

export function readerOf(line: CommandLine): ReaderChoice {
  return chooseReader(inputOptions(line.formats));
}

export function writerOf(line: CommandLine): WriterChoice {
  const { isOn, key, value } = checkOptions(colorFlags, line.colors);
  return chooseWriter(outputOptions(line.formats, isOn ? { colors: { key, value } } : {}));
}

/** The verbs and the writer. `shared` holds options for each verb that has them. */
export function stepsAfterReader(line: CommandLine, shared: OptionBag, host: Host): Step[] {
  const { load, reportEvery } = line.job;
  const separators = separatorsOf(line.formats);
  const steps = verbSteps(line.verbs, line.formats, { ...shared, load, separators }, host);
  if (reportEvery !== undefined) steps.unshift(countReporter(reportEvery));
  return [...steps, new WriterStep(writerOf(line), host)];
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
