// The accumulators, for the verbs that take them by name.
import { didYouMean } from "../../errors/did-you-mean.js";
import type { Row } from "../../records/row.js";
import {
  type Accumulator,
  type AccumulatorName,
  accumulatorNamed,
  ACCUMULATORS,
  needsOf,
} from "../../stats/accumulators.js";
import { percentNamed } from "../../stats/percentile.js";
import { ScratchTallies } from "../../stats/tallies/scratch-tallies.js";
import { expectsNumbers, type Needs, type Tallies } from "../../stats/tallies/tallies.js";
import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import type { VerbContext } from "../../stream/verb.js";
import type { Value } from "../../values/value.js";
import { readOperand } from "./field-numbers.js";
import { setOf } from "./options.js";

const ACCUMULATOR_NAMES = [...Object.keys(ACCUMULATORS), "median"];

const accumulatorName: OptionType<AccumulatorName> = {
  parse: (word) => word as AccumulatorName,
  check(value) {
    const name = type.text.check(value);
    if (!ACCUMULATOR_NAMES.includes(name) && percentNamed(name) === undefined) {
      const expected = `among ${ACCUMULATOR_NAMES.join(", ")} and p0 to p100`;
      throw type.mustBe(expected, value, didYouMean(name, ACCUMULATOR_NAMES));
    }
    return name as AccumulatorName;
  },
};

export const accumulators = {
  type: setOf(accumulatorName),
  flag: "-a",
  help: "The statistics: count, null_count, distinct_count, mode, antimode, sum, mean, mad (mean absolute deviation), var, stddev, meaneb (standard error of the mean), skewness, kurtosis, min, max, minlen, maxlen, median, and percentiles such as p95 or p99.9.",
};

export const interpolate = {
  type: type.toggle,
  flag: "-i",
  help: "Lets a percentile fall between two values, instead of being one of them.",
};

/** Some accumulators, from reading a field to writing their results. */
export class Statistics {
  readonly accumulators: readonly Accumulator[];
  readonly needs: Needs;
  private readonly expectsNumbers: boolean;

  constructor(
    private readonly names: readonly AccumulatorName[],
    interpolate: boolean,
    private readonly context: VerbContext,
  ) {
    this.accumulators = names.map((name) => accumulatorNamed(name, interpolate));
    this.needs = needsOf(this.accumulators);
    this.expectsNumbers = expectsNumbers(this.needs);
  }

  newScratch(): ScratchTallies {
    return new ScratchTallies(this.needs);
  }

  read(row: Row, position: number): Value {
    return this.expectsNumbers ? readOperand(row, position, this.context) : row.valueAt(position);
  }

  outputNames(prefix: string): string[] {
    return this.names.map((name) => `${prefix}_${name}`);
  }

  write(row: Row, outputNames: readonly string[], tallies: Tallies, tally: number): void {
    for (let index = 0; index < outputNames.length; index++) {
      row.set(outputNames[index], this.accumulators[index].result(tallies, tally));
    }
  }
}
