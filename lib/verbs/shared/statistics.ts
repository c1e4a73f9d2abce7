// What the verbs that work on numbers share.
import { didYouMean } from "../../errors/did-you-mean.js";
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import {
  type Accumulator,
  type AccumulatorName,
  accumulatorNamed,
  ACCUMULATORS,
  needsOf,
} from "../../stats/accumulators.js";
import { percentNamed } from "../../stats/percentile.js";
import { type Needs, Tally } from "../../stats/tally.js";
import * as type from "../../stream/option-types.js";
import type { OptionType } from "../../stream/options.js";
import type { VerbContext } from "../../stream/verb.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { isEmpty, type Numeric, type Value } from "../../values/value.js";
import { groupBy } from "./options.js";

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

/** A list with something in it, in which what is repeated counts once. */
export function setOf<Given, Checked>(
  item: OptionType<Given, Checked>,
): OptionType<readonly Given[], readonly Checked[]> {
  const list = type.listOf(item);
  return {
    ...list,
    check(value) {
      const elements = list.check(value);
      if (elements.length === 0) throw type.mustBe("a list of one or more", value);
      return [...new Set(elements)];
    },
  };
}

export const valueFields = setOf(type.field);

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

/** For a verb that adds fields to records, and drops none. */
export const optionalGroupBy = {
  ...groupBy,
  help: "The fields whose values make a group. Records that lack one pass as they are.",
};

export const oldTypeFlags = { flag: ["-F", "-S"], help: "Does nothing; Miller 5 needed it." };

/** Some accumulators, from reading a field to writing their results. */
export class Statistics {
  readonly accumulators: readonly Accumulator[];
  private readonly needs: Needs;
  private readonly expectsNumbers: boolean;

  constructor(
    private readonly names: readonly AccumulatorName[],
    interpolate: boolean,
    private readonly context: VerbContext,
  ) {
    this.accumulators = names.map((name) => accumulatorNamed(name, interpolate));
    this.needs = needsOf(this.accumulators);
    const { sum, moments, extremes, sample } = this.needs;
    this.expectsNumbers = [sum, moments, extremes, sample].includes(true);
  }

  newTally(): Tally {
    return new Tally(this.needs);
  }

  read(row: Row, position: number): Value {
    return this.expectsNumbers ? readOperand(row, position, this.context) : row.valueAt(position);
  }

  outputNames(prefix: string): string[] {
    return this.names.map((name) => `${prefix}_${name}`);
  }

  write(row: Row, outputNames: readonly string[], tally: Tally): void {
    for (let index = 0; index < outputNames.length; index++) {
      row.set(outputNames[index], this.accumulators[index].result(tally));
    }
  }
}

/** The position of each field in a shape, or -1. */
export function eachPositionOf(fields: readonly string[]): (shape: Shape) => number[] {
  return perShape((shape) => fields.map((field) => shape.positionOf(field)));
}

/** A value that should be a number. Text that only looks like one earns a warning. */
export function readOperand(row: Row, position: number, context: VerbContext): Value {
  const value = row.valueAt(position);
  if (typeof value === "string" && value !== "") {
    context.notNumber(row.shape.nameAt(position), value);
  }
  return value;
}

/** Reads a value that must be a number, or else empty or missing (at -1), which give nothing. */
export function numberReader(
  verbName: string,
  context: VerbContext,
): (row: Row, position: number) => Numeric | undefined {
  return (row, position) => {
    if (position < 0) return undefined;
    const value = readOperand(row, position, context);
    if (isNumeric(value)) return value;
    if (isEmpty(value)) return undefined;
    const field = row.shape.nameAt(position);
    const text = row.textAt(position);
    const reason = `${verbName}: the field "${field}" must be a number, not ${excerpt(text)}`;
    throw new MillraceError("BAD_VALUE", reason, { field, text });
  };
}

/** A function that hands on the numbers in some fields of a row, each with the index of its field. */
export function eachNumber(
  verbName: string,
  fields: readonly string[],
  context: VerbContext,
  take: (double: number, index: number) => void,
): (row: Row) => void {
  const positionsIn = eachPositionOf(fields);
  const numberAt = numberReader(verbName, context);
  return (row) => {
    const positions = positionsIn(row.shape);
    for (let index = 0; index < positions.length; index++) {
      const number = numberAt(row, positions[index]);
      if (number !== undefined) take(toDouble(number), index);
    }
  };
}
