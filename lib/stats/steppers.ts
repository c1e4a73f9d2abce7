import { add, divide, multiply, subtract } from "../values/arithmetic.js";
import { float, isNumeric, toDouble } from "../values/numbers.js";
import {
  copyValue,
  isCollection,
  isEmpty,
  type Numeric,
  unusable,
  type Value,
} from "../values/value.js";
import { keptValue } from "./kept-value.js";
import type { Series } from "./series.js";

/** Gives the result for the value at an index. It is called in order, for each that is present. */
export type StepFunction = (series: Series, index: number) => Value;

/** Something that is worked out from a field of a record and the same field of those around it. */
export interface Stepper {
  /** What follows the name of the field in the name of the result. */
  readonly suffix: string;
  /** How many records back and ahead it looks. */
  readonly back: number;
  readonly ahead: number;
  /** It does no arithmetic on the values. */
  readonly takesText?: true;
  /** Starts on a new series. */
  start(): StepFunction;
}

export const STEPPER_NAMES = [
  "counter",
  "delta",
  "ewma",
  "from-first",
  "ratio",
  "rprod",
  "rsum",
  "shift",
  "shift_lag",
  "shift_lead",
] as const;

/** A stepper. `delta_3` looks three records back, and `slwin_2_1` two back and one ahead. */
export type StepperName =
  | (typeof STEPPER_NAMES)[number]
  | `${"delta" | "ratio" | "shift" | "shift_lag" | "shift_lead"}_${number}`
  | `slwin_${number}_${number}`;

/** Any stepper but `ewma`, which needs a weight. */
export function stepperNamed(name: string): Stepper | undefined {
  if (name === "counter") return counter;
  if (name === "rsum") return running(name, 0, add);
  if (name === "rprod") return running(name, 1, multiply);
  if (name === "from-first") return fromFirst;

  const window = /^slwin_(\d+)_(\d+)$/.exec(name);
  if (window) return slidingMean(Number(window[1]), Number(window[2]));

  const counted = /^(delta|ratio|shift|shift_lag|shift_lead)(?:_(0*[1-9]\d*))?$/.exec(name);
  if (!counted) return undefined;
  const count = Number(counted.at(2) ?? 1);
  if (counted[1] === "delta") return change(name, count, 0, subtract);
  if (counted[1] === "ratio") return change(name, count, 1, divide);
  return shift(name, counted[1] === "shift_lead" ? count : -count);
}

/** The exponentially weighted moving average, which starts from the first value. */
export function movingAverage(weight: number, label: string): Stepper {
  const newShare = float(weight);
  const oldShare = float(1 - weight);
  return running(`ewma_${label}`, undefined, (average, value) =>
    average === undefined
      ? keptValue(value)
      : add(multiply(value, newShare), multiply(average, oldShare)),
  );
}

type Combine = (a: Value, b: Value) => Value;

/** An empty value gets an empty result, and leaves the total as it is. */
function running(suffix: string, initial: Value, combine: Combine): Stepper {
  const start = (): StepFunction => {
    let total = initial;
    return (series, index) => {
      const value = series.at(index);
      if (isEmpty(value)) return "";
      // Arithmetic on a collection gives absent, from which the total would quietly start anew.
      return (total = isCollection(value) ? unusable(suffix, value) : combine(total, value));
    };
  };
  return { suffix, back: 0, ahead: 0, start };
}

const counter: Stepper = {
  suffix: "counter",
  back: 0,
  ahead: 0,
  takesText: true,
  start() {
    let count = 0;
    return (series, index) => (isEmpty(series.at(index)) ? "" : ++count);
  },
};

const fromFirst: Stepper = {
  suffix: "from_first",
  back: 0,
  ahead: 0,
  start() {
    let first: Value;
    return (series, index) => {
      const value = series.at(index);
      if (isEmpty(value)) return "";
      if (first !== undefined) return subtract(value, first);
      first = value;
      return 0;
    };
  },
};

function change(suffix: string, back: number, unchanged: Numeric, compare: Combine): Stepper {
  const step: StepFunction = (series, index) => {
    const value = series.at(index);
    const earlier = series.at(index - back);
    if (isEmpty(value) || isEmpty(earlier)) return "";
    return earlier === undefined ? unchanged : compare(value, earlier);
  };
  return { suffix, back, ahead: 0, start: () => step };
}

function shift(suffix: string, offset: number): Stepper {
  const step: StepFunction = (series, index) => copyValue(series.at(index + offset));
  return {
    suffix,
    back: Math.max(-offset, 0),
    ahead: Math.max(offset, 0),
    takesText: true,
    start: () => step,
  };
}

function slidingMean(back: number, ahead: number): Stepper {
  const step: StepFunction = (series, index) => {
    const end = Math.min(index + ahead + 1, series.length);
    let sum = 0;
    let count = 0;
    for (let at = Math.max(index - back, 0); at < end; at++) {
      const value = series.at(at);
      if (value === undefined || isEmpty(value)) continue;
      if (!isNumeric(value)) return unusable("slwin", value);
      sum += toDouble(value);
      count++;
    }
    return count === 0 ? "" : float(sum / count);
  };
  return { suffix: `${back}_${ahead}`, back, ahead, start: () => step };
}
