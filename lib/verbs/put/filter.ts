import { callUser } from "../../dsl/runtime/user-functions.js";
import { toPlainRecord } from "../../records/plain-records.js";
import type { PlainRecord } from "../../records/plain-values.js";
import type { FlowStage, Known, OnlyInFlow } from "../../stream/flow/stage-types.js";
import type { StageOptions } from "../../stream/settings.js";
import type { RecordTransform } from "../../stream/streams.js";
import { type VerbDefinition, verbStage, withDefinition } from "../../stream/verb.js";
import {
  type ProgramOptions,
  programOptions,
  type ProgramSource,
  withSource,
} from "./program-options.js";
import { programVerb } from "./program-verb.js";

const definition = programVerb({
  name: "filter",
  summary: "Passes on the records for which a condition is true.",
  example: "filter '$quantity > 40 && $color == \"red\"'",
});

const predicateOptions = { invert: programOptions.invert };

function byPredicate(
  predicate: (record: PlainRecord) => unknown,
): VerbDefinition<typeof predicateOptions> {
  return {
    name: definition.name,
    summary: definition.summary,
    example: definition.example,
    options: predicateOptions,
    create: ({ invert }, context) => ({
      row(row) {
        const verdict = callUser("the predicate", predicate, [toPlainRecord(row.clone())]);
        if (Boolean(verdict) !== invert) context.emit(row);
      },
    }),
  };
}

type PredicateOptions = Pick<ProgramOptions, "invert"> & StageOptions;

/** Passes on the records for which a condition is true: `filter("$quantity > 20")`. */
export function filter<Place, In>(
  source: ProgramSource,
  options?: ProgramOptions & StageOptions,
  ...inFlow: OnlyInFlow<Place>
): FlowStage<Place, In, NoInfer<In>>;
/** Passes on the records of the type that a function tests for. */
export function filter<Place, In, Out extends Known<In>>(
  predicate: (record: Known<NoInfer<In>>) => record is Out,
  options?: StageOptions,
  ...inFlow: OnlyInFlow<Place>
): FlowStage<Place, In, NoInfer<Out>>;
/** Passes on the records for which a function gives a truthy value. */
export function filter<Place, In, Argument = Known<In>>(
  predicate: (record: Argument) => unknown,
  options?: PredicateOptions,
  ...inFlow: OnlyInFlow<Place>
): FlowStage<Place, In, NoInfer<In>, never, NoInfer<Argument>>;
/** Passes on the records for which a condition is true: `filter("$quantity > 20")`. */
export function filter<R = PlainRecord>(
  source: ProgramSource,
  options?: ProgramOptions & StageOptions,
): RecordTransform<R>;
/** Passes on the records for which a function gives a truthy value. */
export function filter<R = PlainRecord>(
  predicate: (record: R) => unknown,
  options?: Pick<ProgramOptions, "invert"> & StageOptions,
): RecordTransform<R>;
export function filter(
  condition: ProgramSource | ((record: PlainRecord) => unknown),
  options?: object,
): unknown {
  return typeof condition === "function"
    ? verbStage(byPredicate(condition), options)
    : verbStage(definition, withSource(condition, options));
}

withDefinition(filter, definition);
