// What a format provides in order to be written.
import type { Checked, Configurable, OptionBag, OptionTable } from "../../../options/options.js";
import type { Origin } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import type { Host } from "../../../stream/step.js";
import type { Format } from "../format.js";
import type { RowLayout } from "../simd/layout.js";
import type { OutputBuffer } from "./output-buffer.js";
import type { CommonWriteOptions } from "./write-options.js";

/**
 * Text to write: a string, or pieces if there may be more than one string should hold. The pieces
 * of a binary format are bytes.
 */
export type Text = string | Iterable<string | Buffer>;

/** Turns the rows of one output into text. */
export interface Formatter {
  /**
   * Whether it holds rows back until `end`. The default is true for a formatter that has an `end`.
   */
  readonly holdsRows?: boolean;
  /** The text of a row. To spare joining strings, the start of it may be added to the buffer instead. */
  row(row: Row, buffer: OutputBuffer): Text;
  /**
   * For the fast path. It is asked right after a row of this shape, and says how more such rows
   * without collections would be written. Writing them must not change what the formatter remembers.
   */
  layoutOf?(shape: Shape): RowLayout | undefined;
  /** What is still to be written after the last row, given how far the input was read. */
  end?(input: Origin): Text;
  /**
   * All that it remembers of the rows before, as JSON, or null. A formatter that has this holds no
   * row back, so the parts of an output can be written on several threads.
   */
  carry?(): unknown;
  resume?(carry: unknown): void;
}

/** The formatter that a format makes. */
export interface FormatFormatter extends Formatter {
  /** The whole output of a format with a header, when the columns are known but no row came. */
  headerAlone?(shape: Shape): Text;
}

/** What a formatter can know and do besides giving text. */
export type WriteContext = Pick<Host, "settings" | "warnOnce">;

export interface WriterDefinition<T extends OptionTable = OptionTable> extends Configurable<T> {
  readonly format: Format;
  readonly summary: string;
  /** The defaults for a file whose name ends so, where the format has several kinds of file. */
  defaultsForExtension?(extension: string): OptionBag;
  /** The extension for what these options write, where that is not always the format's first. */
  extensionFor?(options: Checked<T>): string;
  create(options: Checked<T> & CommonWriteOptions, context: WriteContext): FormatFormatter;
}

/** A writer with the checked options to run it with. */
export interface WriterChoice {
  readonly definition: WriterDefinition;
  readonly options: Checked<OptionTable> & CommonWriteOptions;
}
