import { float } from "../values/numbers.js";
import type { Value } from "../values/value.js";
import type { Moments } from "./moments.js";
import { percentileOf, percentNamed } from "./percentile.js";
import type { Needs, Part, Tally } from "./tally.js";

/** A statistic of one field: the part of a tally that it needs, and how it is read from there. */
export interface Accumulator {
  readonly part?: Part;
  result(tally: Tally): Value;
}

function ofMoments(statistic: (moments: Moments) => number): Accumulator {
  return {
    part: "moments",
    result: ({ moments }) => (moments && moments.count > 1 ? float(statistic(moments)) : ""),
  };
}

export const ACCUMULATORS = {
  count: { result: ({ count }) => count },
  null_count: { result: ({ emptyCount }) => emptyCount },
  distinct_count: { part: "frequencies", result: ({ frequencies }) => frequencies?.values.length },
  mode: { part: "frequencies", result: ({ frequencies }) => frequencies?.mostFrequent() },
  antimode: { part: "frequencies", result: ({ frequencies }) => frequencies?.leastFrequent() },
  sum: { part: "sum", result: ({ sum }) => sum?.total() },
  mean: { part: "sum", result: ({ sum }) => sum?.mean() },
  mad: { part: "sample", result: ({ sample }) => sample?.meanDeviation() },
  var: ofMoments((moments) => moments.variance()),
  stddev: ofMoments((moments) => Math.sqrt(moments.variance())),
  meaneb: ofMoments((moments) => Math.sqrt(moments.variance() / moments.count)),
  skewness: ofMoments((moments) => moments.skewness()),
  kurtosis: ofMoments((moments) => moments.kurtosis()),
  min: { part: "extremes", result: ({ extremes }) => extremes?.least() },
  max: { part: "extremes", result: ({ extremes }) => extremes?.greatest() },
  minlen: { part: "lengths", result: ({ lengths }) => lengths?.least() },
  maxlen: { part: "lengths", result: ({ lengths }) => lengths?.greatest() },
} satisfies Record<string, Accumulator>;

/** A statistic of one field. `p95` is the 95th percentile; any from `p0` to `p100` will do. */
export type AccumulatorName = keyof typeof ACCUMULATORS | "median" | `p${number}`;

export function percentile(percent: number, interpolate = false): Accumulator {
  return {
    part: "sample",
    result: ({ sample }) => sample && percentileOf(sample, percent, interpolate),
  };
}

export function accumulatorNamed(name: AccumulatorName, interpolate: boolean): Accumulator {
  const percent = percentNamed(name);
  if (percent !== undefined) return percentile(percent, interpolate);
  return ACCUMULATORS[name as keyof typeof ACCUMULATORS];
}

export function needsOf(accumulators: readonly Accumulator[]): Needs {
  return Object.fromEntries(accumulators.flatMap(({ part }) => (part ? [[part, true]] : [])));
}
