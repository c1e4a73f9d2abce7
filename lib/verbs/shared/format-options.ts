// The formats of the files that verbs read and write beside their own input and output.
import {
  type ReadOptions,
  readOptions,
  type WriteOptions,
  writeOptions,
} from "../../formats/choice.js";
import type { OptionBag, OptionType } from "../../options/options.js";

function orName<Options extends { format?: string }>(
  options: OptionType<Options>,
): OptionType<Options | NonNullable<Options["format"]>, OptionBag> {
  return {
    parse: (word) => options.parse(word),
    check: (value) => (typeof value === "string" ? { format: value } : options.check(value)),
  };
}

/** The name of a format, or a format with the options of its reader. */
export const inputFormat = orName<ReadOptions>(readOptions);

/** The name of a format, or a format with the options of its writer. */
export const outputFormat = orName<WriteOptions>(writeOptions);
