import { Flags } from "../command/flags.js";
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
  const given: OptionBag = {};
  const operands = [...words];
  const flags = new Flags(tool);
  flags.addOptions(tool, given);
  flags.read(operands);
  return { options: checkOptions(tool, given), operands };
}
