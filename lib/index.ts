// The public API.
/// <reference types="node" preserve="true" />
export { chain } from "./command/chain.js";
export { command } from "./command/command.js";
export type { ChainOptions } from "./command/extensions.js";
export { type ErrorCode, MillraceError } from "./errors/millrace-error.js";
export type { ReadOptions, WriteOptions } from "./formats/choice.js";
export * from "./formats/index.js";
export { readFiles } from "./formats/read-files.js";
export { writeToFile, type WriteToFileOptions } from "./formats/write-to-file.js";
export { follow, type Follower, type FollowOptions } from "./io/follow/follow.js";
export type { FollowedPath } from "./io/follow/follow-options.js";
export { type BatchOptions, writeBatches } from "./io/write-batches.js";
export { parallel, type ParallelOptions } from "./parallel/parallel.js";
export { flatMap, map, type MapOptions } from "./mapping/map.js";
export { validate } from "./mapping/validate.js";
export type { SandboxLimits } from "./options/sandbox-option.js";
export type { PlainRecord } from "./records/plain-values.js";
export type { AccumulatorName } from "./stats/accumulators.js";
export type { PairAccumulatorName } from "./stats/pair-accumulators.js";
export type { StepperName } from "./stats/steppers.js";
export type { SummaryAccumulatorName } from "./stats/summarizers.js";
export {
  type CustomOption,
  type CustomVerb,
  type CustomVerbContext,
  type CustomVerbLogic,
  defineVerb,
} from "./stream/define-verb.js";
export { flow } from "./stream/flow/flow.js";
export type { StageOptions } from "./stream/settings.js";
export type {
  ByteTransform,
  Counts,
  RecordSink,
  RecordSource,
  RecordTransform,
} from "./stream/streams.js";
export * from "./verbs/index.js";
export type { ProgramOptions, ProgramSource } from "./verbs/put/program-options.js";
export { windowed, type WindowOptions } from "./verbs/windowed/windowed.js";
