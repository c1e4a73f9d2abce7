// The steps that a command line asks for.
import { MillraceError } from "../errors/millrace-error.js";
import { chooseReader, chooseWriter } from "../formats/choice.js";
import type { ReaderChoice } from "../formats/reading/reader.js";
import { WriterStep } from "../formats/writing/writer-step.js";
import type { WriterChoice } from "../formats/writing/writer.js";
import { fileNameOf } from "../records/origin.js";
import type { Row } from "../records/row.js";
import { checkOptions, type OptionBag } from "../stream/options.js";
import type { Host, Step } from "../stream/step.js";
import { VerbStep } from "../stream/verb-step.js";
import type { VerbDefinition } from "../stream/verb.js";
import { ErrorValue, isCollection, type Value } from "../values/value.js";
import { colorFlags } from "./colors.js";
import type { CommandLine } from "./command-line.js";
import { inputOptions, outputOptions } from "./format-flags.js";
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
  const { load, reportEvery, failOnError } = line.job;
  const steps = verbSteps(line.verbs, line.formats, { ...shared, load }, host);
  if (reportEvery !== undefined) steps.unshift(watching(countReporter(reportEvery), host));
  if (failOnError) steps.push(watching(refuseErrorValues, host));
  return [...steps, new WriterStep(writerOf(line), host)];
}

/** A step that looks at each row and passes it on. */
function watching(look: (row: Row) => void, host: Host): Step {
  const definition: VerbDefinition = {
    name: "watch",
    summary: "",
    example: "",
    options: {},
    create: (_, context) => ({
      row(row) {
        look(row);
        context.emit(row);
      },
    }),
  };
  return new VerbStep(definition, {}, host);
}

function countReporter(every: number): (row: Row) => void {
  return ({ nr, file }) => {
    if (nr % every !== 0 || !file) return;
    process.stderr.write(`NR=${nr} FNR=${nr - file.recordsBefore} FILENAME=${fileNameOf(file)}\n`);
  };
}

function refuseErrorValues(row: Row): void {
  for (const [field, value] of row.entries()) {
    const error = errorIn(value);
    if (!error) continue;
    const reason = `the field "${field}" of record ${row.nr} is an error: ${error.reason}`;
    throw new MillraceError("BAD_VALUE", reason, { field });
  }
}

function errorIn(value: Value): ErrorValue | undefined {
  if (isCollection(value)) return Array.from(value.values(), errorIn).find(Boolean);
  return value instanceof ErrorValue ? value : undefined;
}
