import { excerpt } from "../../errors/millrace-error.js";
import { percentileOf, percentNamed, type Sorted } from "../../stats/percentile.js";
import { Sample } from "../../stats/sample.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { collate } from "../../values/ordering.js";
import { textOf } from "../../text/text.js";
import { ErrorValue, isCollection, unusable, type Value } from "../../values/value.js";
import type { FunctionContext, FunctionDefinition, Implementation } from "./definition.js";
import { overElements } from "./stats-elements.js";

interface Options {
  interpolates: boolean;
  givesArray: boolean;
  isSorted: boolean;
}

const OPTION_NAMES = new Map<string, keyof Options>([
  ["interpolate_linearly", "interpolates"],
  ["il", "interpolates"],
  ["output_array_not_map", "givesArray"],
  ["oa", "givesArray"],
  ["array_is_sorted", "isSorted"],
  ["ais", "isSorted"],
]);

function optionsOf(name: string, given: Value): Options | ErrorValue {
  const options = { interpolates: false, givesArray: false, isSorted: false };
  if (given === undefined) return options;
  if (!(given instanceof Map)) return new ErrorValue(`the options of ${name} must be a map`);
  for (const [key, value] of given) {
    const option = OPTION_NAMES.get(key);
    if (option === undefined) continue;
    if (typeof value !== "boolean") {
      return new ErrorValue(`the option ${key} of ${name} must be true or false`);
    }
    options[option] = value;
  }
  return options;
}

function sampleOf(elements: readonly Value[]): Sorted {
  const sample = new Sample();
  for (const element of elements) sample.add(element);
  return sample;
}

/** Text sorts after all numbers, so one `NA` shifts every percentile. */
function warnOfTextAmongNumbers(
  name: string,
  elements: readonly Value[],
  context: FunctionContext,
): void {
  const text = elements.find((element) => typeof element === "string" && element !== "");
  if (typeof text !== "string" || !elements.some(isNumeric)) return;
  context.warnOfText(name, text, {
    reason: `${name}: among the numbers is ${excerpt(text)}, which is text`,
    hint: "If it stands for a missing value, name it with --null-values (nullValues), and leave empty values out.",
  });
}

/**
 * The last number of sorted values and all after it, which is where any text is. A program sorts
 * once so that each lookup is quick, and a search of all the values would undo that.
 */
function fromLastNumber(sorted: readonly Value[]): readonly Value[] {
  return isNumeric(sorted.at(0)) ? sorted.slice(sorted.findLastIndex(isNumeric)) : [];
}

/** Checks the arguments, and gives `use` the means to look percentiles up. */
function withPercentiles(
  name: string,
  context: FunctionContext,
  collection: Value,
  givenOptions: Value,
  use: (lookUp: (wanted: Value) => Value, options: Options) => Value,
): Value {
  return overElements(name, collection, (elements) => {
    const options = optionsOf(name, givenOptions);
    if (options instanceof ErrorValue) return options;
    warnOfTextAmongNumbers(name, options.isSorted ? fromLastNumber(elements) : elements, context);
    const sorted = options.isSorted ? elements : sampleOf(elements);
    const lookUp = (wanted: Value): Value => {
      const percent = isNumeric(wanted) ? toDouble(wanted) : percentNamed(textOf(wanted));
      if (percent === undefined || Number.isNaN(percent)) return unusable(name, wanted);
      return percentileOf(sorted, percent, options.interpolates);
    };
    return use(lookUp, options);
  });
}

function createPercentiles(context: FunctionContext): Implementation {
  return (collection, wanted, options) =>
    withPercentiles("percentiles", context, collection, options, (lookUp, { givesArray }) => {
      if (!isCollection(wanted)) return unusable("percentiles", wanted);
      const percents = [...wanted.values()];
      if (givesArray) return percents.map(lookUp);
      return new Map(percents.map((percent) => [textOf(percent), lookUp(percent)]));
    });
}

export const percentileFunctions: FunctionDefinition[] = [
  {
    name: "median",
    class: "stats",
    arity: [1, 2],
    help: "The middle value of an array or map, or the upper of the two in the middle. It takes the options of percentiles.",
    examples: [
      ["median([8, 1, 4, 2])", "4"],
      ['median([8, 1, 5, 2], {"il": true})', "3.5"],
    ],
    create: (context) => (collection, options) =>
      withPercentiles("median", context, collection, options, (lookUp) => lookUp(50)),
  },
  {
    name: "percentile",
    class: "stats",
    arity: [2, 3],
    help: 'One percentile of an array or map, given as a number from 0 to 100 or a name such as "p25". It takes the options of percentiles.',
    examples: [
      ["percentile([10, 20, 30, 40], 75)", "40"],
      ['percentile([10, 20, 30, 40], "p75", {"il": true})', "32.5"],
    ],
    create: (context) => (collection, wanted, options) =>
      withPercentiles("percentile", context, collection, options, (lookUp) => lookUp(wanted)),
  },
  {
    name: "percentiles",
    class: "stats",
    arity: [2, 3],
    help: 'Several percentiles of an array or map, as a map. Numbers count as less than text, and no values give empty results. A third argument is a map of options: "interpolate_linearly" or "il" lets a result fall between two numbers, "output_array_not_map" or "oa" gives an array, and "array_is_sorted" or "ais" takes the values in the order they have.',
    examples: [
      ['percentiles([40, 10, 30, 20], [25, "median"])', '{"25": 20, "median": 30}'],
      ['percentiles([40, 10, 30, 20], [25, 75], {"il": true, "oa": true})', "[17.5, 32.5]"],
    ],
    create: createPercentiles,
  },
  {
    name: "sort_collection",
    class: "stats",
    arity: 1,
    help: 'The values of an array or map as a sorted array, fit for percentiles with "array_is_sorted".',
    examples: [['sort_collection({"a": "x", "b": 10, "c": 9})', '[9, 10, "x"]']],
    call: (collection) =>
      overElements("sort_collection", collection, (elements) => [...elements].sort(collate)),
  },
];
