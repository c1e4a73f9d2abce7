import { add, multiply, subtract } from "../values/arithmetic.js";
import { float, isNumeric } from "../values/numbers.js";
import type { Numeric } from "../values/value.js";
import { type Accumulator, ACCUMULATORS, fromPart, percentile } from "./accumulators.js";

const p25 = percentile(25);
const p75 = percentile(75);

function ofQuartiles(statistic: (lower: Numeric, upper: Numeric) => Numeric): Accumulator {
  return {
    part: "samples",
    result(tallies, tally) {
      const lower = p25.result(tallies, tally);
      const upper = p75.result(tallies, tally);
      return isNumeric(lower) && isNumeric(upper) ? statistic(lower, upper) : "";
    },
  };
}

/** Tukey's fence, this many interquartile ranges below the lower quartile or above the upper. */
function fence(ranges: number): Accumulator {
  return ofQuartiles((lower, upper) =>
    add(ranges < 0 ? lower : upper, multiply(float(ranges), subtract(upper, lower))),
  );
}

/** The statistics of the verb `summary`, in the order in which it gives them. */
export const SUMMARIZERS = {
  field_type: fromPart("types", (types, tally) => [...types.countsOf(tally).keys()].join("-")),
  count: ACCUMULATORS.count,
  null_count: ACCUMULATORS.null_count,
  distinct_count: ACCUMULATORS.distinct_count,
  mode: fromPart("frequencies", (frequencies, tally) =>
    frequencies.mostFrequent(tally, { withEmpty: false }),
  ),
  sum: ACCUMULATORS.sum,
  mean: ACCUMULATORS.mean,
  stddev: ACCUMULATORS.stddev,
  var: ACCUMULATORS.var,
  skewness: ACCUMULATORS.skewness,
  minlen: ACCUMULATORS.minlen,
  maxlen: ACCUMULATORS.maxlen,
  min: ACCUMULATORS.min,
  p25,
  median: percentile(50),
  p75,
  max: ACCUMULATORS.max,
  iqr: ofQuartiles((lower, upper) => subtract(upper, lower)),
  lof: fence(-3),
  lif: fence(-1.5),
  uif: fence(1.5),
  uof: fence(3),
} satisfies Record<string, Accumulator>;

/** A statistic of the verb `summary`. */
export type SummaryAccumulatorName = keyof typeof SUMMARIZERS;
