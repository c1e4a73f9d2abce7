import { type Accumulator, ACCUMULATORS, needsOf } from "../../stats/accumulators.js";
import { sparklineOf } from "../../stats/sparkline.js";
import { ScratchTallies } from "../../stats/tallies/scratch-tallies.js";
import { multiply } from "../../values/arithmetic.js";
import { toDouble } from "../../values/numbers.js";
import type { Numeric, Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";
import { overElements, overNumbers } from "./stats-elements.js";

type Signature = Pick<FunctionDefinition, "name" | "class" | "arity"> & { call: Implementation };

function statistic(name: string, call: Implementation): Signature {
  return { name, class: "stats", arity: 1, call };
}

function accumulating(accumulator: Accumulator): (values: readonly Value[]) => Value {
  // Making tallies costs more than a short collection does, so they are made only once.
  let scratch: ScratchTallies | undefined;
  return (values) => {
    scratch ??= new ScratchTallies({ ...needsOf([accumulator]), empties: true });
    try {
      for (const value of values) scratch.add(value);
      return accumulator.result(scratch.tallies, scratch.tally);
    } finally {
      scratch.next();
    }
  };
}

function ofValues(name: string, accumulator: Accumulator): Signature {
  const accumulate = accumulating(accumulator);
  return statistic(name, (collection) => overElements(name, collection, accumulate));
}

function ofNumbers(name: string, accumulator: Accumulator): Signature {
  const accumulate = accumulating(accumulator);
  return statistic(name, (collection) => overNumbers(name, collection, accumulate));
}

function sumOfPowers(name: string, exponent: number): Signature {
  const sumOf = accumulating(ACCUMULATORS.sum);
  const powerOf = (number: Numeric): Numeric => {
    let power = number;
    for (let factors = 1; factors < exponent; factors++) power = multiply(power, number);
    return power;
  };
  return statistic(name, (collection) =>
    overNumbers(name, collection, (numbers) => sumOf(numbers.map(powerOf))),
  );
}

export const statsFunctions: FunctionDefinition[] = [
  {
    ...statistic("count", (collection) =>
      overElements("count", collection, ({ length }) => length),
    ),
    help: "How many values an array or map has.",
    examples: [['count([5, "", [6, 7]])', "3"]],
  },
  {
    ...ofValues("null_count", ACCUMULATORS.null_count),
    help: "How many values of an array or map are empty or null.",
    examples: [['null_count([0, "", "x", ""])', "2"]],
  },
  {
    ...ofValues("distinct_count", ACCUMULATORS.distinct_count),
    help: "How many different values an array or map has. Values with the same text are the same.",
    examples: [['distinct_count([2, "2", 2.0, 5])', "3"]],
  },
  {
    ...ofValues("mode", ACCUMULATORS.mode),
    help: "The commonest value of an array or map, by its text. Of several, the first wins.",
    examples: [['mode(["b", "a", "a", "c", "b"])', '"b"']],
  },
  {
    ...ofValues("antimode", ACCUMULATORS.antimode),
    help: "The rarest value of an array or map, by its text. Of several, the first wins.",
    examples: [["antimode([7, 7, 2, 9])", "2"]],
  },
  {
    ...ofValues("minlen", ACCUMULATORS.minlen),
    help: "The length in characters of the shortest value of an array or map.",
    examples: [['minlen(["søn", 12345])', "3"]],
  },
  {
    ...ofValues("maxlen", ACCUMULATORS.maxlen),
    help: "The length in characters of the longest value of an array or map.",
    examples: [['maxlen(["søn", 12345])', "5"]],
  },
  {
    ...ofNumbers("sum", ACCUMULATORS.sum),
    help: "The sum of an array or map. Like the other statistics of numbers, it leaves empty values out, and gives an error for text.",
    examples: [['sum({"a": 2, "b": "", "c": 0.5})', "2.5"]],
  },
  {
    ...sumOfPowers("sum2", 2),
    help: "The sum of the squares of the values of an array or map.",
    examples: [["sum2([3, -4])", "25"]],
  },
  {
    ...sumOfPowers("sum3", 3),
    help: "The sum of the cubes of the values of an array or map.",
    examples: [["sum3([3, -4])", "-37"]],
  },
  {
    ...sumOfPowers("sum4", 4),
    help: "The sum of the fourth powers of the values of an array or map.",
    examples: [["sum4([3, -4])", "337"]],
  },
  {
    ...ofNumbers("mean", ACCUMULATORS.mean),
    help: "The average of an array or map, or empty if it has no values.",
    examples: [["mean([1, 2, 6, 8])", "4.25"]],
  },
  {
    ...ofNumbers("variance", ACCUMULATORS.var),
    help: "The sample variance of an array or map, or empty if it has fewer than two values.",
    examples: [["variance([1000000001, 1000000002, 1000000006])", "7"]],
  },
  {
    ...ofNumbers("stddev", ACCUMULATORS.stddev),
    help: "The sample standard deviation of an array or map, or empty if it has fewer than two values.",
    examples: [["stddev([1, 3.5, 6])", "2.5"]],
  },
  {
    ...ofNumbers("meaneb", ACCUMULATORS.meaneb),
    help: "The standard error of the mean of an array or map, or empty if it has fewer than two values.",
    examples: [["meaneb([2, 5])", "1.5"]],
  },
  {
    ...ofNumbers("skewness", ACCUMULATORS.skewness),
    help: "How far the values of an array or map trail off to the high side, or empty if it has fewer than two.",
    examples: [["skewness([0, 0, 0, 4])", "0.75"]],
  },
  {
    ...ofNumbers("kurtosis", ACCUMULATORS.kurtosis),
    help: "How much heavier the tails of an array or map are than those of a normal distribution, or empty if it has fewer than two values.",
    examples: [["kurtosis([1, 1, 5, 5])", "-2"]],
  },
  {
    ...statistic("sparkline", (collection) =>
      overNumbers("sparkline", collection, (numbers) => sparklineOf(numbers.map(toDouble))),
    ),
    help: "The numbers of an array or map as a line of blocks, from the lowest for the least to the tallest for the greatest.",
    examples: [["sparkline([0, 70, 30, 10])", '"▁█▄▂"']],
  },
];
