import { float } from "../values/numbers.js";
import type { Value } from "../values/value.js";
import { percentileOf, percentNamed } from "./percentile.js";
import type { Moments } from "./tallies/moments.js";
import type { Needs, PartName, Tallies } from "./tallies/tallies.js";

/** A statistic of one field: the part of a tally that it needs, and how it is read from there. */
export interface Accumulator {
  readonly part?: PartName;
  result(tallies: Tallies, tally: number): Value;
}

/** An accumulator that reads its result from one part of the tallies. */
export function fromPart<Name extends PartName>(
  name: Name,
  read: (part: NonNullable<Tallies[Name]>, tally: number) => Value,
): Accumulator {
  return {
    part: name,
    result(tallies, tally) {
      const part = tallies[name];
      return part && read(part, tally);
    },
  };
}

function ofMoments(statistic: (moments: Moments, tally: number) => number): Accumulator {
  return fromPart("moments", (moments, tally) =>
    moments.countOf(tally) > 1 ? float(statistic(moments, tally)) : "",
  );
}

export const ACCUMULATORS = {
  count: { result: (tallies, tally) => tallies.countOf(tally) },
  null_count: { result: (tallies, tally) => tallies.emptyCountOf(tally) },
  distinct_count: fromPart("frequencies", (frequencies, tally) => frequencies.distinctCount(tally)),
  mode: fromPart("frequencies", (frequencies, tally) => frequencies.mostFrequent(tally)),
  antimode: fromPart("frequencies", (frequencies, tally) => frequencies.leastFrequent(tally)),
  sum: fromPart("sums", (sums, tally) => sums.total(tally)),
  mean: fromPart("sums", (sums, tally) => sums.mean(tally)),
  mad: fromPart("samples", (samples, tally) => samples.meanDeviation(tally)),
  var: ofMoments((moments, tally) => moments.variance(tally)),
  stddev: ofMoments((moments, tally) => Math.sqrt(moments.variance(tally))),
  meaneb: ofMoments((moments, tally) =>
    Math.sqrt(moments.variance(tally) / moments.countOf(tally)),
  ),
  skewness: ofMoments((moments, tally) => moments.skewness(tally)),
  kurtosis: ofMoments((moments, tally) => moments.kurtosis(tally)),
  min: fromPart("extremes", (extremes, tally) => extremes.least(tally)),
  max: fromPart("extremes", (extremes, tally) => extremes.greatest(tally)),
  minlen: fromPart("lengths", (lengths, tally) => lengths.extremes.least(tally)),
  maxlen: fromPart("lengths", (lengths, tally) => lengths.extremes.greatest(tally)),
} satisfies Record<string, Accumulator>;

/** A statistic of one field. `p95` is the 95th percentile; any from `p0` to `p100` will do. */
export type AccumulatorName = keyof typeof ACCUMULATORS | "median" | `p${number}`;

export function percentile(percent: number, interpolate = false): Accumulator {
  return fromPart("samples", (samples, tally) =>
    percentileOf(samples.sorted(tally), percent, interpolate),
  );
}

export function accumulatorNamed(name: AccumulatorName, interpolate: boolean): Accumulator {
  const percent = percentNamed(name);
  if (percent !== undefined) return percentile(percent, interpolate);
  return ACCUMULATORS[name as keyof typeof ACCUMULATORS];
}

export function needsOf(accumulators: readonly Accumulator[]): Needs {
  return Object.fromEntries(accumulators.flatMap(({ part }) => (part ? [[part, true]] : [])));
}
