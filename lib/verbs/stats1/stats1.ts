import { perShape, type Shape } from "../../records/shape.js";
import { Series } from "../../stats/series.js";
import type { Tally } from "../../stats/tally.js";
import * as type from "../../options/option-types.js";
import { verb, type VerbContext, type VerbLogic } from "../../stream/verb.js";
import type { Regex } from "../../text/regex/regex.js";
import { matchesAny } from "../shared/field-choice.js";
import { groupBy, oldTypeFlags, valueFields } from "../shared/options.js";
import { accumulators, interpolate, Statistics } from "../shared/statistics.js";
import { VaryingGrouping } from "./varying-grouping.js";

export const stats1 = verb({
  name: "stats1",
  summary:
    "Gives statistics of fields, such as sums, means and percentiles, for all records or for each group. Empty values are left out, and sums pass over text.",
  example: "stats1 -a count,mean,p50 -f quantity -g shape",
  holds: "the values, for percentiles and mad; the distinct values, for modes and distinct_count",
  options: {
    accumulators: { ...accumulators, required: true },
    fields: { type: valueFields, flag: "-f", help: "The fields to give statistics of." },
    regex: {
      type: type.regexes,
      flag: "--fr",
      help: "Gives statistics of the fields whose names match one of these regexes.",
    },
    exceptRegex: {
      type: type.regexes,
      flag: "--fx",
      help: "Gives statistics of the fields whose names match none of these regexes.",
    },
    groupBy,
    groupByRegex: {
      type: type.regexes,
      flag: "--gr",
      help: "Groups by the fields whose names match one of these regexes.",
    },
    groupByExceptRegex: {
      type: type.regexes,
      flag: "--gx",
      help: "Groups by the fields whose names match none of these regexes.",
    },
    interpolate,
    running: {
      type: type.toggle,
      flag: "-s",
      help: "Passes on each record with the statistics so far, instead of a summary at the end.",
    },
    window: {
      type: type.positiveInteger,
      flag: "-w",
      help: "Passes on each record with the statistics of this many records of its group, up to and including itself.",
    },
  },
  oneOf: [["fields", "regex", "exceptRegex"]],
  atMostOneOf: [
    ["groupBy", "groupByRegex", "groupByExceptRegex"],
    ["running", "window"],
  ],
  shortcuts: [
    {
      flag: "--grfx",
      placeholder: "regex",
      help: "Groups by the fields whose names match, and gives statistics of all others.",
      apply: (word) => ({
        groupByRegex: type.regexes.parse(word),
        exceptRegex: type.regexes.parse(word),
      }),
    },
    oldTypeFlags,
  ],
  create(options, context) {
    const statistics = new Statistics(options.accumulators, options.interpolate, context);
    const fieldsIn = chooser(options.fields ?? [], options.regex, options.exceptRegex);
    const job: Job = {
      statistics,
      context,
      inputsIn: inputPlanner(fieldsIn, statistics),
      groupFieldsIn: chooser(options.groupBy, options.groupByRegex, options.groupByExceptRegex),
    };
    return options.window ? overWindows(job, options.window) : overAll(job, options.running);
  },
});

type FieldChooser = (shape: Shape) => readonly string[];

/** A field is known by the names of its results: there is one such array for each. */
type OutputNames = readonly string[];

interface Input {
  readonly position: number;
  readonly outputNames: OutputNames;
}

interface Job {
  readonly statistics: Statistics;
  readonly context: VerbContext;
  readonly inputsIn: (shape: Shape) => Input[];
  readonly groupFieldsIn: FieldChooser;
}

function chooser(
  fields: readonly string[],
  including: readonly Regex[] | undefined,
  excluding: readonly Regex[] | undefined,
): FieldChooser {
  const regexes = including ?? excluding;
  if (!regexes) return () => fields;
  const mustMatch = including !== undefined;
  return ({ names }) => names.filter((name) => matchesAny(regexes, name) === mustMatch);
}

function inputPlanner(fieldsIn: FieldChooser, statistics: Statistics): Job["inputsIn"] {
  const known = new Map<string, OutputNames>();
  return perShape((shape) =>
    fieldsIn(shape)
      .filter((field) => shape.has(field))
      .map((field) => {
        const outputNames = known.get(field) ?? statistics.outputNames(field);
        known.set(field, outputNames);
        return { position: shape.positionOf(field), outputNames };
      }),
  );
}

function overAll(job: Job, isRunning: boolean): VerbLogic {
  const { statistics, context, inputsIn } = job;
  const groups = new VaryingGrouping(job.groupFieldsIn, () => new Map<OutputNames, Tally>());
  return {
    row(row) {
      const tallies = groups.groupOf(row)?.state;
      if (!tallies) return;
      for (const { position, outputNames } of inputsIn(row.shape)) {
        let tally = tallies.get(outputNames);
        if (!tally) tallies.set(outputNames, (tally = statistics.newTally()));
        tally.add(statistics.read(row, position));
      }
      if (!isRunning) return;
      for (const [outputNames, tally] of tallies) statistics.write(row, outputNames, tally);
      context.emit(row);
    },
    *end() {
      if (isRunning) return;
      for (const [row, tallies] of groups.rows()) {
        for (const [outputNames, tally] of tallies) statistics.write(row, outputNames, tally);
        if (row.size > 0) yield row;
      }
    },
  };
}

function overWindows(job: Job, size: number): VerbLogic {
  const { statistics, context, inputsIn } = job;
  const groups = new VaryingGrouping(job.groupFieldsIn, () => new Map<OutputNames, Series>());
  const tallyOf = (window: Series): Tally => {
    const tally = statistics.newTally();
    for (let index = window.start; index < window.length; index++) {
      const value = window.at(index);
      if (value !== undefined) tally.add(value);
    }
    return tally;
  };

  return {
    row(row) {
      const windows = groups.groupOf(row)?.state;
      if (!windows) return;
      const inputs = inputsIn(row.shape);
      for (const { outputNames } of inputs) {
        if (!windows.has(outputNames)) windows.set(outputNames, new Series(size));
      }
      for (const [outputNames, window] of windows) {
        const input = inputs.find((candidate) => candidate.outputNames === outputNames);
        window.add(input && statistics.read(row, input.position));
      }
      for (const [names, window] of windows) statistics.write(row, names, tallyOf(window));
      context.emit(row);
    },
  };
}
