import type { Row } from "../records/row.js";
import { limitExceeded } from "../sandbox/gate.js";
import { keptValue } from "../stats/kept-value.js";
import { percentileOf } from "../stats/percentile.js";
import { Sample } from "../stats/sample.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { isEmpty, type Value } from "../values/value.js";
import { FieldStates } from "./shared/grouping/field-states.js";
import { groupBy, valueFields } from "./shared/options.js";
import { accumulators, interpolate, Statistics } from "./shared/statistics.js";

/** All resamples are drawn without a pause, so a sandbox counts each one as this many steps. */
const STEPS_PER_RESAMPLE = 1000;

export const bootstrapCi = verb({
  name: "bootstrap-ci",
  summary:
    "Gives statistics of fields with confidence intervals, in fields that end in _lo and _hi. It finds them by drawing from the values again and again, which repeats under a seed.",
  example: "bootstrap-ci -a mean,median -f quantity",
  holds: "the values",
  options: {
    accumulators: { ...accumulators, default: ["mean"] },
    fields: {
      type: valueFields,
      flag: "-f",
      required: true,
      help: "The fields to give statistics of.",
    },
    groupBy,
    resamples: {
      type: type.positiveInteger,
      flag: "-n",
      default: 1000,
      help: "How many times to draw a new sample.",
    },
    confidence: {
      type: type.numberThat("a number between 0 and 1", (level) => level > 0 && level < 1),
      flag: "-c",
      default: 0.95,
      help: "The share of the samples' results that the interval spans.",
    },
    interpolate: {
      ...interpolate,
      help: "Lets percentiles and the ends of intervals fall between two values.",
    },
  },
  splits: () => ({ whole: "draws random numbers" }),
  create({ accumulators, fields, groupBy, resamples, confidence, interpolate }, context) {
    const most = (context.settings.sandbox?.steps ?? Infinity) / STEPS_PER_RESAMPLE;
    if (resamples > most) {
      throw limitExceeded(`bootstrap-ci: a sandbox allows at most ${most} resamples`, "steps");
    }
    const statistics = new Statistics(accumulators, interpolate, context);
    const columns = new FieldStates(fields, groupBy, (): Value[] => []);
    const scratch = statistics.newScratch();
    const tailPercent = (100 - 100 * confidence) / 2;

    /** For each accumulator, its results over all the new samples. */
    const resampled = (values: readonly Value[]): Sample[] => {
      const { random } = context;
      const results = accumulators.map(() => new Sample());
      for (let round = 0; round < resamples; round++) {
        scratch.next();
        for (let left = values.length; left > 0; left--) {
          scratch.add(values[Math.floor(random() * values.length)]);
        }
        statistics.accumulators.forEach((accumulator, index) => {
          results[index].add(accumulator.result(scratch.tallies, scratch.tally));
        });
      }
      return results;
    };

    const writeIntervals = (row: Row, field: string, values: readonly Value[]): void => {
      const results = resampled(values);
      scratch.next();
      for (const value of values) scratch.add(value);
      statistics.outputNames(field).forEach((name, index) => {
        row.set(name, statistics.accumulators[index].result(scratch.tallies, scratch.tally));
        row.set(`${name}_lo`, percentileOf(results[index], tailPercent, interpolate));
        row.set(`${name}_hi`, percentileOf(results[index], 100 - tailPercent, interpolate));
      });
    };

    const drawsEmpties = accumulators.includes("null_count");
    const collect = columns.visiting((row, position, values) => {
      const value = statistics.read(row, position);
      if (drawsEmpties || !isEmpty(value)) values.push(keptValue(value));
    });

    return {
      row(row) {
        collect(row);
      },
      *end() {
        for (let group = 0; group < columns.grouping.size; group++) {
          const row = columns.grouping.rowOf(group);
          fields.forEach((field, index) => {
            const values = columns.stateOf(group, index);
            if (values.length > 0) writeIntervals(row, field, values);
          });
          if (row.size > 0) yield row;
        }
      },
    };
  },
});
