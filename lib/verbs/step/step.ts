import { didYouMean } from "../../errors/did-you-mean.js";
import { badOption } from "../../errors/millrace-error.js";
import {
  movingAverage,
  STEPPER_NAMES,
  type StepperName,
  stepperNamed,
} from "../../stats/steppers.js";
import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import { verb } from "../../stream/verb.js";
import { oldTypeFlags, optionalGroupBy, setOf, valueFields } from "../shared/options.js";
import { stepping } from "./stepping.js";

const stepperName: OptionType<StepperName> = {
  parse: (word) => word as StepperName,
  check(value) {
    const name = type.text.check(value);
    if (name !== "ewma" && !stepperNamed(name)) {
      const expected = `among ${STEPPER_NAMES.join(", ")}, slwin_2_1 and the like, with counts of 1 or more as in delta_3`;
      throw type.mustBe(expected, value, didYouMean(name, STEPPER_NAMES));
    }
    return name as StepperName;
  },
};

interface Weight {
  readonly value: number;
  readonly spelling: string;
}

/** The command line gives it as text, since its spelling goes into the name of a field. */
const weight: OptionType<number | `${number}`, Weight> = {
  parse: (word) => word as `${number}`,
  check: (given) => ({
    value: type.number.check(typeof given === "string" ? type.number.parse(given) : given),
    spelling: String(given),
  }),
};

export const step = verb({
  name: "step",
  summary:
    "Adds fields that depend on earlier or later records, such as running sums, differences and moving averages. When it looks ahead, a record waits for the later ones of its group.",
  example: "step -a delta,rsum -f quantity -g shape",
  options: {
    steppers: {
      type: setOf(stepperName),
      flag: "-a",
      required: true,
      help: "What to add: counter, rsum and rprod (running count, sum and product), delta and ratio (against the record before), from-first (against the first), shift or shift_lag (the value before), shift_lead (the value after), ewma (a weighted moving average), and slwin_2_1 (the mean from two records back to one ahead, or any other counts). Delta, ratio and the shifts take a distance too, as in delta_12.",
    },
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to work from." },
    groupBy: optionalGroupBy,
    weights: {
      type: setOf(weight),
      flag: "-d",
      default: [0.5],
      help: "For ewma, the share of the newest value, with one result for each: 1 smooths nothing, and near 0 smooths most.",
    },
    suffixes: {
      type: type.names,
      flag: "-o",
      help: "For ewma, what to end the names of the results with, in place of the weights.",
    },
  },
  shortcuts: [oldTypeFlags],
  splits: () => ({ whole: "works each result out from the records around it" }),
  create({ steppers, fields, groupBy, weights, suffixes }, context) {
    if (suffixes && suffixes.length !== weights.length) {
      throw badOption("step: there must be as many suffixes (-o) as weights (-d)");
    }
    const averages = weights.map(({ value, spelling }, index) =>
      movingAverage(value, suffixes?.[index] ?? spelling),
    );
    const chosen = steppers.flatMap((name) => stepperNamed(name) ?? averages);
    return stepping(chosen, fields, groupBy, context);
  },
});
