import * as type from "../../options/option-types.js";
import { expectsNumbers } from "../../stats/tallies/tallies.js";
import { verb } from "../../stream/verb.js";
import type { Regex } from "../../text/regex/regex.js";
import { matchesAny } from "../shared/field-choice.js";
import {
  type Fields,
  TalliedFields,
  TallyLogic,
  type TallyRules,
} from "../shared/grouping/field-tallies.js";
import { groupBy, oldTypeFlags, valueFields } from "../shared/options.js";
import { accumulators, interpolate, Statistics } from "../shared/statistics.js";
import { runningStatistics } from "./running.js";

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
  splits: ({ running, window }) =>
    running || window ? { whole: "gives each record the statistics so far" } : "merge",
  create(options, context) {
    const statistics = new Statistics(options.accumulators, options.interpolate, context);
    const fields = new TalliedFields(
      chosen(options.fields ?? [], options.regex, options.exceptRegex),
    );
    const outputNames: string[][] = [];
    const rules: TallyRules = {
      fields,
      groupBy: chosen(options.groupBy, options.groupByRegex, options.groupByExceptRegex),
      needs: statistics.needs,
      reportsText: expectsNumbers(statistics.needs) ? "always" : "never",
      write(row, field, tallies, tally) {
        outputNames[field] ??= statistics.outputNames(fields.numbering.names[field]);
        statistics.write(row, outputNames[field], tallies, tally);
      },
    };
    if (!options.running && !options.window) return new TallyLogic(rules, context);
    return runningStatistics(rules, statistics, options.window, context);
  },
});

function chosen(
  fields: readonly string[],
  including: readonly Regex[] | undefined,
  excluding: readonly Regex[] | undefined,
): Fields {
  const regexes = including ?? excluding;
  if (!regexes) return fields;
  const mustMatch = including !== undefined;
  return ({ names }) => names.filter((name) => matchesAny(regexes, name) === mustMatch);
}
