import { Row } from "../records/row.js";
import { needsOf } from "../stats/accumulators.js";
import { type SummaryAccumulatorName, SUMMARIZERS } from "../stats/summarizers.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import type { Value } from "../values/value.js";
import { EveryFieldLogic, type FieldReport } from "./shared/grouping/field-tallies.js";
import { setOf } from "./shared/options.js";

/** The first column, which says what each record is about. */
const LABEL = "field_name";

const ALL = Object.keys(SUMMARIZERS) as SummaryAccumulatorName[];
const USUAL: readonly SummaryAccumulatorName[] = [
  "field_type",
  "count",
  "null_count",
  "distinct_count",
  "mean",
  "min",
  "max",
];

const summarizerNames = setOf(type.choice(ALL));

export const summary = verb({
  name: "summary",
  summary:
    "Gives statistics of every field, one record for each. Unless others are chosen they are field_type, count, null_count, distinct_count, mean, min and max.",
  example: "summary -a field_type,null_count,min,max",
  holds: "the distinct values, for mode and distinct_count; the values, for quartiles and fences",
  options: {
    accumulators: {
      type: summarizerNames,
      flag: "-a",
      help: "The statistics, which come in this order: field_type, count, null_count, distinct_count, mode, sum, mean, stddev, var, skewness, minlen, maxlen, min, p25, median, p75, max, iqr (p75 less p25), and the lower and upper, outer and inner fences lof, lif, uif and uof.",
    },
    exceptAccumulators: {
      type: summarizerNames,
      flag: "-x",
      help: "Gives all statistics but these.",
    },
    all: { type: type.toggle, flag: "--all", help: "Gives all statistics." },
    transpose: {
      type: type.toggle,
      flag: "--transpose",
      help: "Gives one record for each statistic, with the fields as its columns.",
    },
  },
  atMostOneOf: [["accumulators", "exceptAccumulators", "all"]],
  splits: () => "merge",
  create({ accumulators = USUAL, exceptAccumulators: except, all, transpose }, context) {
    const chosen = ALL.filter((name) =>
      except ? !except.includes(name) : all || accumulators.includes(name),
    );
    const report: FieldReport = (fields, tallies) => {
      const results = fields.map((_, tally) =>
        chosen.map((name) => SUMMARIZERS[name].result(tallies, tally)),
      );
      return transpose
        ? table(chosen, columnsFor(fields), (statistic, field) => results[field][statistic])
        : table(fields, chosen, (field, statistic) => results[field][statistic]);
    };
    return new EveryFieldLogic(needsOf(chosen.map((name) => SUMMARIZERS[name])), report, context);
  },
});

/** A field that is named like the labels gets a number, so as not to replace them. */
function columnsFor(fields: readonly string[]): string[] {
  let copy = 2;
  while (fields.includes(`${LABEL}_${copy}`)) copy++;
  return fields.map((field) => (field === LABEL ? `${LABEL}_${copy}` : field));
}

function table(
  rowNames: readonly string[],
  columnNames: readonly string[],
  cellAt: (row: number, column: number) => Value,
): Row[] {
  return rowNames.map((rowName, row) =>
    Row.from([
      [LABEL, rowName],
      ...columnNames.map((name, column) => [name, cellAt(row, column)] as const),
    ]),
  );
}
