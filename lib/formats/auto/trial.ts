// Reading a sample with some options, to see what comes of them.
import { EventEmitter } from "node:events";
import { MillraceError } from "../../errors/millrace-error.js";
import { checkOptions, type OptionBag, pickOptions } from "../../options/options.js";
import type { Row } from "../../records/row.js";
import { createHost } from "../../stream/host.js";
import type { Settings } from "../../stream/settings.js";
import type { Batch, Host, Work } from "../../stream/step.js";
import { commentPrefixOf } from "../core/reading/read-options.js";
import type { ReaderChoice, ReaderDefinition } from "../core/reading/reader-definition.js";

export interface Trial {
  readonly rows: readonly Row[];
  readonly bad: readonly MillraceError[];
  /** Whether reading was broken off after `MOST_ROWS`. */
  readonly isCut: boolean;
}

/** Reads the sample with these options. */
export type TryOptions = (options: OptionBag) => Promise<Trial>;

/** Reads a sample from its start, each time that it is called. */
export type SampleSource = (
  reader: ReaderChoice,
  host: Host,
) => { readonly work: Work<Batch>; close(): void };

const MOST_ROWS = 10_000;

/** A trial writes no file, and goes on past bad records. */
const FOR_TRIALS: OptionBag = { auto: false, rejects: undefined, skipBadRecords: true };

/** The reader with those of the options that it has. */
export function readerWith(definition: ReaderDefinition, bag: OptionBag): ReaderChoice {
  const options = checkOptions(definition, pickOptions(definition.options, bag));
  return { definition, options } as ReaderChoice;
}

export async function runTrial(
  source: SampleSource,
  definition: ReaderDefinition,
  bag: OptionBag,
  settings: Settings,
): Promise<Trial> {
  const rows: Row[] = [];
  const bad: MillraceError[] = [];
  const { options } = readerWith(definition, { ...bag, ...FOR_TRIALS });
  const silent = { ...options, passComments: undefined, skipComments: commentPrefixOf(options) };
  const reading = source({ definition, options: silent }, quietHost(settings, bad));
  try {
    for (const output of reading.work) {
      if (output instanceof Promise) await output;
      else for (const item of output.items) if (typeof item !== "string") rows.push(item);
      if (rows.length + bad.length > MOST_ROWS) return { rows, bad, isCut: true };
    }
  } catch (error) {
    // The real run will hit the same error, and report it after the records before it.
    if (!(error instanceof MillraceError)) throw error;
    bad.push(error);
  } finally {
    reading.close();
  }
  return { rows, bad, isCut: false };
}

function quietHost(settings: Settings, bad: MillraceError[]): Host {
  const ignore = (): undefined => undefined;
  const onBadRecord = (error: MillraceError): void => void bad.push(error);
  return createHost(
    new EventEmitter(),
    { ...settings, infer: true, strict: false, onWarning: ignore, onBadRecord },
    { printsInline: false, wake: ignore, inputName: ignore },
  );
}
