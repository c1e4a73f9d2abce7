import type { Readable } from "node:stream";
import type { PlainRecord } from "../../records/plain-values.js";
import type { RecordSource } from "../streams.js";
import { joinStreams } from "./join-streams.js";
import type { OutputOf, Slot } from "./stage-types.js";
import { sourceStream, stageStreams } from "./arguments.js";

/** An array, a string, a buffer, any other iterable, or a readable stream. */
type FlowSource = Iterable<unknown> | AsyncIterable<unknown> | NodeJS.ReadableStream;

type After<Previous> = Slot<OutputOf<Previous>>;

/** The last of the arguments that was given. */
type Last<Arguments> = Arguments extends [...infer Before, infer Final]
  ? [Final] extends [never]
    ? Last<Before>
    : Final
  : never;

/** An array of seventeen or more elements, which is more stages than the typed signature takes. */
type SeventeenOrMore<T, Sofar extends T[] = []> = Sofar["length"] extends 17
  ? [...Sofar, ...T[]]
  : SeventeenOrMore<T, [...Sofar, T]>;

/**
 * Joins a source and stages into one readable stream, and works out the type of its records.
 * It passes on every error, and closes every stream when it ends, fails or is left.
 */
export function flow<
  Source extends FlowSource,
  S1 extends After<Source> = never,
  S2 extends After<S1> = never,
  S3 extends After<S2> = never,
  S4 extends After<S3> = never,
  S5 extends After<S4> = never,
  S6 extends After<S5> = never,
  S7 extends After<S6> = never,
  S8 extends After<S7> = never,
  S9 extends After<S8> = never,
  S10 extends After<S9> = never,
  S11 extends After<S10> = never,
  S12 extends After<S11> = never,
  S13 extends After<S12> = never,
  S14 extends After<S13> = never,
  S15 extends After<S14> = never,
  S16 extends After<S15> = never,
>(
  source: Source,
  stage1?: S1 | After<Source>,
  stage2?: S2 | After<S1>,
  stage3?: S3 | After<S2>,
  stage4?: S4 | After<S3>,
  stage5?: S5 | After<S4>,
  stage6?: S6 | After<S5>,
  stage7?: S7 | After<S6>,
  stage8?: S8 | After<S7>,
  stage9?: S9 | After<S8>,
  stage10?: S10 | After<S9>,
  stage11?: S11 | After<S10>,
  stage12?: S12 | After<S11>,
  stage13?: S13 | After<S12>,
  stage14?: S14 | After<S13>,
  stage15?: S15 | After<S14>,
  stage16?: S16 | After<S15>,
): RecordSource<
  OutputOf<Last<[Source, S1, S2, S3, S4, S5, S6, S7, S8, S9, S10, S11, S12, S13, S14, S15, S16]>>
>;
/** With more than sixteen stages, the type of the records is not worked out. */
export function flow<R = PlainRecord>(
  source: FlowSource,
  ...stages: SeventeenOrMore<Slot<unknown>>
): RecordSource<R>;
export function flow(source: unknown, ...stages: unknown[]): Readable {
  return joinStreams(sourceStream(source), stageStreams(stages));
}
