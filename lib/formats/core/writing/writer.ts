import type { Origin } from "../../../records/origin.js";
import type { Row } from "../../../records/row.js";
import type { Shape } from "../../../records/shape.js";
import type { Checked, Configurable, Given, OptionTable } from "../../../options/options.js";
import { checkStageOptions, type StageOptions } from "../../../stream/settings.js";
import { Stage } from "../../../stream/stage.js";
import type { Host } from "../../../stream/step.js";
import type { ByteTransform } from "../../../stream/streams.js";
import type { Format } from "../format.js";
import type { OutputBuffer } from "./output-buffer.js";
import { type CommonWriteOptions, commonWriteOptions } from "./write-options.js";
import { WriterStep } from "./writer-step.js";

/** Text to write: a string, or pieces if there may be more than one string should hold. */
export type Text = string | Iterable<string>;

/** Turns the rows of one output into text. */
export interface Formatter {
  /** The text of a row. To spare joining strings, the start of it may be added to the page instead. */
  row(row: Row, page: OutputBuffer): Text;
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
  create(options: Checked<T> & CommonWriteOptions, context: WriteContext): FormatFormatter;
}

/** The function that makes a writer's stage. */
export interface WriterFunction<T extends OptionTable> {
  (options?: Given<T> & Given<typeof commonWriteOptions> & StageOptions): ByteTransform;
}

const definitions = new WeakMap<object, WriterDefinition>();
const formats = new WeakMap<object, Format>();

/** Declares a writer, and gives the function that makes its stage. */
export function writer<T extends OptionTable>(own: WriterDefinition<T>): WriterFunction<T>;
export function writer(own: WriterDefinition): (options?: unknown) => Stage {
  const definition = { ...own, options: { ...commonWriteOptions, ...own.options } };
  const stageFunction = (given: unknown): Stage => {
    const { options, settings } = checkStageOptions(definition, given);
    const steps = (host: Host): WriterStep[] => [new WriterStep({ definition, options }, host)];
    const stage = new Stage({ from: "records", to: "bytes", settings, steps });
    formats.set(stage, definition.format);
    return stage;
  };
  definitions.set(stageFunction, definition);
  return stageFunction;
}

export function writerDefinitionOf(stageFunction: object): WriterDefinition | undefined {
  return definitions.get(stageFunction);
}

/** The format that a stream writes, if it is the stage of one of our writers. */
export function formatOf(stage: object): Format | undefined {
  return formats.get(stage);
}

/** A writer with the checked options to run it with. */
export interface WriterChoice {
  readonly definition: WriterDefinition;
  readonly options: Checked<OptionTable> & CommonWriteOptions;
}
