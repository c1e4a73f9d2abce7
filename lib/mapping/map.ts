import { MillraceError } from "../errors/millrace-error.js";
import * as type from "../options/option-types.js";
import { checkArgument, type Given } from "../options/options.js";
import { isRecord, type PlainRecord } from "../records/plain-values.js";
import type { FlowStage, Known, OnlyInFlow } from "../stream/flow/stage-types.js";
import type { RecordTransform } from "../stream/streams.js";
import { mappingStream, type Results } from "./mapping-stream.js";
import type { mapOptions } from "./options.js";

/** The options of `map` and `flatMap`. */
export type MapOptions = Given<typeof mapOptions>;

type Mapper = (record: unknown) => unknown;

/** What the function of `flatMap` may give for one record. */
export type Many<Out> = Iterable<Out> | AsyncIterable<Out> | undefined;

/**
 * A function, sync or async, as a stage. Records keep their order, and `undefined` drops one.
 * Fields that the function leaves alone keep their text and order, also in a spread copy.
 */
export function map<Place, In, Out, Argument = Known<In>>(
  fn: (record: Argument) => Out | undefined | PromiseLike<Out | undefined>,
  options?: MapOptions,
  ...inFlow: OnlyInFlow<Place>
): FlowStage<Place, In, NoInfer<NonNullable<Out>>, never, NoInfer<Argument>>;
/** A function, sync or async, as a stage. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `In` lets the function declare what it takes.
export function map<In = PlainRecord, Out = PlainRecord>(
  fn: (record: In) => Out | undefined | PromiseLike<Out | undefined>,
  options?: MapOptions,
): RecordTransform<Out>;
export function map(fn: unknown, options?: MapOptions): RecordTransform<unknown> {
  const call = checkArgument("map", "the function", type.callback<Mapper>(), fn);
  return mappingStream({ name: "map", call, resultsOf: oneResult }, options);
}

/** As `map`, for a function that gives any number of records: an array, or a generator. */
export function flatMap<Place, In, Out, Argument = Known<In>>(
  fn: (record: Argument) => Many<Out> | PromiseLike<Many<Out>>,
  options?: MapOptions,
  ...inFlow: OnlyInFlow<Place>
): FlowStage<Place, In, NoInfer<NonNullable<Out>>, never, NoInfer<Argument>>;
/** A function that gives any number of records, as a stage. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `In` lets the function declare what it takes.
export function flatMap<In = PlainRecord, Out = PlainRecord>(
  fn: (record: In) => Many<Out> | PromiseLike<Many<Out>>,
  options?: MapOptions,
): RecordTransform<Out>;
export function flatMap(fn: unknown, options?: MapOptions): RecordTransform<unknown> {
  const call = checkArgument("flatMap", "the function", type.callback<Mapper>(), fn);
  return mappingStream({ name: "flatMap", call, resultsOf: manyResults }, options);
}

function oneResult(result: unknown): Results {
  if (!Array.isArray(result)) return { only: result };
  throw new MillraceError("PROGRAM_FAILED", "map: the function returned an array", {
    hint: "To give several records for one, use flatMap.",
  });
}

function manyResults(result: unknown): Results {
  if (result === undefined || result === null) return { only: undefined };
  if (typeof result === "object" && !Buffer.isBuffer(result)) {
    const many = result as Partial<Iterable<unknown> & AsyncIterable<unknown>>;
    const iterator = many[Symbol.iterator]?.() ?? many[Symbol.asyncIterator]?.();
    if (iterator) return { iterator };
  }
  const what = isRecord(result) ? "one record" : `a ${typeof result}`;
  throw new MillraceError("PROGRAM_FAILED", `flatMap: the function returned ${what}`, {
    hint: "Return an array or a generator of records, or use map.",
  });
}
