import type { Configurable, OptionTable } from "../options/options.js";

/** Something other than a verb that the first word can name, as `hex` and `repl` are. */
export interface Tool<T extends OptionTable = OptionTable> extends Configurable<T> {
  readonly summary: string;
  /** A use of it, in the words of the command line. */
  readonly example?: string;
}
