import { didYouMean } from "../errors/did-you-mean.js";
import { badOption } from "../errors/millrace-error.js";
import { Grouping } from "../records/grouping.js";
import type { Row } from "../records/row.js";
import { Series } from "../stats/series.js";
import {
  movingAverage,
  type Step,
  type Stepper,
  STEPPER_NAMES,
  type StepperName,
  stepperNamed,
} from "../stats/steppers.js";
import * as type from "../stream/option-types.js";
import type { OptionType } from "../stream/options.js";
import { verb, type VerbContext, type VerbLogic } from "../stream/verb.js";
import {
  eachPositionOf,
  oldTypeFlags,
  optionalGroupBy,
  readOperand,
  setOf,
  valueFields,
} from "./shared/statistics.js";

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

/** One field in one group. */
interface Track {
  readonly series: Series;
  readonly steps: Step[];
}

/** A row that has yet to see the rows after it. */
interface Waiting {
  row: Row;
  readonly tracks: Track[];
  /** Its place in its group, and in the input. */
  readonly index: number;
  readonly arrival: number;
  isDone: boolean;
}

function stepping(
  steppers: readonly Stepper[],
  fields: readonly string[],
  groupBy: readonly string[],
  context: VerbContext,
): VerbLogic {
  const back = Math.max(...steppers.map((stepper) => stepper.back));
  const ahead = Math.max(...steppers.map((stepper) => stepper.ahead));
  const needsNumbers = steppers.some(({ takesText }) => !takesText);
  const outputNames = fields.map((field) => steppers.map(({ suffix }) => `${field}_${suffix}`));
  const positionsIn = eachPositionOf(fields);
  const newTrack = (): Track => ({
    series: new Series(back + 1 + ahead),
    steps: steppers.map((stepper) => stepper.start()),
  });
  const groups = new Grouping(groupBy, () => ({
    tracks: fields.map(newTrack),
    ring: [] as Waiting[],
  }));
  let arrivals = 0;
  let newlyWaiting: Waiting[] = [];

  const record = (row: Row, tracks: Track[]): void => {
    const positions = positionsIn(row.shape);
    for (let field = 0; field < tracks.length; field++) {
      const position = positions[field];
      const { series } = tracks[field];
      if (position < 0) series.add(undefined);
      else series.add(needsNumbers ? readOperand(row, position, context) : row.valueAt(position));
    }
  };

  const withResults = (row: Row, tracks: Track[], index: number): Row => {
    for (let field = 0; field < tracks.length; field++) {
      const { series, steps } = tracks[field];
      if (series.at(index) === undefined) continue;
      for (let which = 0; which < steps.length; which++) {
        row.set(outputNames[field][which], steps[which](series, index));
      }
    }
    return row;
  };

  return {
    row(row) {
      const group = groups.groupOf(row)?.state;
      if (!group) {
        context.emit(row);
        return;
      }
      const { tracks, ring } = group;
      const index = tracks[0].series.length;
      record(row, tracks);
      if (ahead === 0) {
        context.emit(withResults(row, tracks, index));
        return;
      }
      const ready = ring.at(index % ahead);
      const entry = { row, tracks, index, arrival: arrivals++, isDone: false };
      ring[index % ahead] = entry;
      newlyWaiting.push(entry);
      if (!ready) return;
      ready.isDone = true;
      context.emit(withResults(ready.row, tracks, ready.index));
    },
    pause() {
      for (const entry of newlyWaiting) {
        if (!entry.isDone) entry.row = entry.row.detach();
      }
      newlyWaiting = [];
    },
    *end() {
      const waiting = groups.groups.flatMap(({ state }) => state.ring);
      waiting.sort((a, b) => a.arrival - b.arrival);
      for (const { row, tracks, index } of waiting) yield withResults(row, tracks, index);
    },
  };
}
