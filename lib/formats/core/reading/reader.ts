import {
  type Given,
  type OptionsArgument,
  type OptionTable,
  pickOptions,
} from "../../../options/options.js";
import type { PlainRecord } from "../../../records/plain-values.js";
import { checkStageOptions, type StageOptions } from "../../../stream/settings.js";
import { Stage } from "../../../stream/stage.js";
import type { Host } from "../../../stream/step.js";
import type { RecordTransform } from "../../../stream/streams.js";
import { withAuto } from "../../auto/request.js";
import type { framingOptions } from "../framing/framing-options.js";
import { InputsStep } from "./inputs-step.js";
import { commonReadOptions } from "./read-options.js";
import type { BinaryReaderDefinition, ReaderDefinition } from "./reader-definition.js";

export type * from "./reader-definition.js";

/** The function that makes a reader's stage. `R` is the type of the records. */
export interface ReaderFunction<T extends OptionTable> {
  <R = PlainRecord>(
    ...args: OptionsArgument<Given<T> & Given<typeof commonReadOptions> & StageOptions>
  ): RecordTransform<R>;
}

/** The common options that a binary format has no use for. A sheet does have lines to skip. */
type TextOnly<T> =
  | "encoding"
  | keyof typeof framingOptions
  | ("header" extends keyof T ? never : "skipLines" | "skipComments" | "passComments");

/** The function that makes the stage of a binary format's reader. */
export interface BinaryReaderFunction<T extends OptionTable> {
  <R = PlainRecord>(
    options?: Given<T> & Given<Omit<typeof commonReadOptions, TextOnly<T>>> & StageOptions & object,
  ): RecordTransform<R>;
}

const definitions = new WeakMap<object, ReaderDefinition>();

/** Declares a reader, and gives the function that makes its stage. */
export function reader<T extends OptionTable>(
  own: BinaryReaderDefinition<T>,
): BinaryReaderFunction<T>;
export function reader<T extends OptionTable>(own: ReaderDefinition<T>): ReaderFunction<T>;
export function reader(own: ReaderDefinition): (options?: unknown) => Stage {
  const definition = { ...own, options: { ...commonReadOptions, ...own.options } };
  const stageFunction = (given: unknown): Stage => {
    const { options, settings } = checkStageOptions(definition, given);
    const choice = withAuto({ definition, options }, pickOptions(definition.options, given ?? {}));
    const steps = (host: Host): InputsStep[] => [new InputsStep(choice, host)];
    return new Stage({ from: "bytes", to: "records", settings, steps });
  };
  definitions.set(stageFunction, definition);
  return stageFunction;
}

export function readerDefinitionOf(stageFunction: object): ReaderDefinition | undefined {
  return definitions.get(stageFunction);
}
