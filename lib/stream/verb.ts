import type { Alternatives } from "../options/alternatives.js";
import type { Given, Groups, OptionsArgument, OptionTable, Shortcut } from "../options/options.js";
import type { PlainRecord } from "../records/plain-values.js";
import type { VerbInFlow } from "./flow/verb-types.js";
import { checkStageOptions, type StageOptions } from "./settings.js";
import { Stage } from "./stage.js";
import type { Host } from "./step.js";
import type { RecordTransform } from "./streams.js";
import type { VerbDefinition } from "./verb-definition.js";
import { VerbStep } from "./verb-step.js";

export type * from "./verb-definition.js";

/** The function that makes a verb's stage. Inside `flow` it has a signature that knows the records. */
export type VerbFunction<
  T extends OptionTable,
  OneOf = [],
  AtMostOneOf = [],
  Name = string,
> = VerbInFlow<Name, VerbOptions<T, OneOf, AtMostOneOf>> &
  PlainVerbFunction<VerbOptions<T, OneOf, AtMostOneOf>>;

/** `R` is the type of the records that come out. */
type PlainVerbFunction<Options> = <R = PlainRecord>(
  ...args: OptionsArgument<Options>
) => RecordTransform<R>;

/**
 * The `& object` makes TypeScript show this type by its name in error messages, instead of listing
 * all its alternatives.
 */
type VerbOptions<T extends OptionTable, OneOf, AtMostOneOf> = Alternatives<
  T,
  StageOptions,
  OneOf,
  AtMostOneOf
> &
  object;

const definitions = new WeakMap<object, VerbDefinition>();

/** Declares a verb, and gives the function that makes its stage. */
export function verb<
  T extends OptionTable,
  const OneOf extends Groups<keyof T & string> = [],
  const AtMostOneOf extends Groups<keyof T & string> = [],
  const Name extends string = string,
>(
  definition: Omit<VerbDefinition<T>, "shortcuts"> & {
    readonly name: Name;
    readonly shortcuts?: readonly Shortcut<Partial<Given<NoInfer<T>>>>[];
    readonly oneOf?: OneOf;
    readonly atMostOneOf?: AtMostOneOf;
  },
): VerbFunction<T, OneOf, AtMostOneOf, Name>;
export function verb(definition: VerbDefinition): unknown {
  return withDefinition((options?: unknown) => verbStage(definition, options), definition);
}

/** For a verb whose function has a signature of its own, as `put(source, options)` has. */
export function withDefinition<F extends object>(stageFunction: F, definition: VerbDefinition): F {
  definitions.set(stageFunction, definition);
  return stageFunction;
}

export function definitionOf(stageFunction: object): VerbDefinition | undefined {
  return definitions.get(stageFunction);
}

export function verbStage(definition: VerbDefinition, given: unknown): Stage {
  const { options, settings } = checkStageOptions(definition, given);
  const steps = (host: Host): VerbStep[] => [new VerbStep(definition, options, host)];
  return new Stage({ from: "records", to: "records", settings, steps });
}
