import { Flags } from "../command/flags.js";
import { badOption } from "../errors/millrace-error.js";
import {
  type Checked,
  checkOptions,
  type Configurable,
  type OptionBag,
  type OptionTable,
} from "../options/options.js";

/** Something other than a verb that the first word can name, as `hex` and `repl` are. */
export interface Tool<T extends OptionTable = OptionTable> extends Configurable<T> {
  readonly summary: string;
  /** A use of it, in the words of the command line. */
  readonly example?: string;
  /** What follows its flags, if that is not input files. */
  readonly operands?: string;
}

/** Reads the words of a tool that takes none of the main flags. */
export function readToolWords<T extends OptionTable>(
  tool: Tool<T>,
  words: readonly string[],
): { options: Checked<T>; operands: string[] } {
  const { given, operands } = splitToolWords(tool, words);
  return { options: checkOptions(tool, given), operands };
}

/** As `readToolWords`, for a tool that takes nothing but flags. */
export function readToolFlags<T extends OptionTable>(
  tool: Tool<T>,
  words: readonly string[],
): Checked<T> {
  const { given, operands } = splitToolWords(tool, words);
  // The stray word is not shown, since it may be a URL with a password.
  if (operands.length > 0) {
    throw badOption(`${tool.name}: it takes only flags`, `See "millrace ${tool.name} --help".`);
  }
  return checkOptions(tool, given);
}

function splitToolWords<T extends OptionTable>(
  tool: Tool<T>,
  words: readonly string[],
): { given: OptionBag; operands: string[] } {
  const given: OptionBag = {};
  const operands = [...words];
  const flags = new Flags(tool);
  flags.addOptions(tool, given);
  flags.read(operands);
  return { given, operands };
}
