import type { Checked, OptionTable } from "../../options/options.js";
import type { Tool } from "../tool.js";

/**
 * Turns the bytes of one input into other bytes. Both are Latin-1 text, a character for each byte.
 * `rest` is what it cannot yet decide on; that comes again at the start of the next text.
 */
export type Converter = (text: string, isLast: boolean) => { output: string; rest?: string };

/** A tool that works on bytes instead of records. */
export interface ByteTool<T extends OptionTable = OptionTable> extends Tool<T> {
  /** Whether the output of each of several files stands under the file's name. */
  readonly namesFiles?: true;
  /** Makes the converter for one input. */
  create(options: Checked<T>): Converter;
}

export function byteTool<T extends OptionTable>(tool: ByteTool<T>): ByteTool {
  return tool;
}
