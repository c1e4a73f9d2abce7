import type { Given, OptionTable } from "../../../options/options.js";
import { checkStageOptions, type StageOptions } from "../../../stream/settings.js";
import { Stage } from "../../../stream/stage.js";
import type { Host } from "../../../stream/step.js";
import type { ByteTransform } from "../../../stream/streams.js";
import { commonWriteOptions } from "./write-options.js";
import type { WriterChoice, WriterDefinition } from "./writer-definition.js";
import { WriterStep } from "./writer-step.js";

export type * from "./writer-definition.js";

/** The function that makes a writer's stage. */
export interface WriterFunction<T extends OptionTable> {
  (options?: Given<T> & Given<typeof commonWriteOptions> & StageOptions & object): ByteTransform;
}

const definitions = new WeakMap<object, WriterDefinition>();
const writers = new WeakMap<object, WriterChoice>();

/** Declares a writer, and gives the function that makes its stage. */
export function writer<T extends OptionTable>(own: WriterDefinition<T>): WriterFunction<T>;
export function writer(own: WriterDefinition): (options?: unknown) => Stage {
  const definition = { ...own, options: { ...commonWriteOptions, ...own.options } };
  const stageFunction = (given: unknown): Stage => {
    const { options, settings } = checkStageOptions(definition, given);
    const steps = (host: Host): WriterStep[] => [new WriterStep({ definition, options }, host)];
    const stage = new Stage({ from: "records", to: "bytes", settings, steps });
    writers.set(stage, { definition, options });
    return stage;
  };
  definitions.set(stageFunction, definition);
  return stageFunction;
}

export function writerDefinitionOf(stageFunction: object): WriterDefinition | undefined {
  return definitions.get(stageFunction);
}

/** What a stream writes, if it is the stage of one of our writers. */
export function writerOfStage(stage: object): WriterChoice | undefined {
  return writers.get(stage);
}

/** The extension for a file that this writer fills, if its format has one. */
export function extensionFor({ definition, options }: WriterChoice): string | undefined {
  return definition.extensionFor?.(options) ?? definition.format.extensions.at(0);
}
