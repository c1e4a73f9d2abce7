import { badOption } from "../errors/millrace-error.js";
import { Row } from "../records/row.js";
import { Histogram, histogramOf } from "../stats/histogram.js";
import { sparklineOf } from "../stats/sparkline.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { float } from "../values/numbers.js";
import { eachNumber } from "./shared/field-numbers.js";
import { collectingNumbers } from "./shared/number-lists.js";
import { integerFrom, valueFields } from "./shared/options.js";

const MAX_BINS = 10_000_000;

export const histogram = verb({
  name: "histogram",
  summary:
    "Counts the values of fields in bins of equal width. Values outside the range are not counted.",
  example: "histogram -f quantity --lo 0 --hi 100 --nbins 4",
  holds: "the values, with auto",
  options: {
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to count." },
    low: { type: type.number, flag: "--lo", default: 0, help: "Where the first bin starts." },
    high: {
      type: type.number,
      flag: "--hi",
      default: 0,
      help: "Where the last bin ends, which takes in this value too.",
    },
    auto: {
      type: type.toggle,
      flag: "--auto",
      help: "Takes low and high from the values of all the fields.",
    },
    bins: {
      type: integerFrom(1, MAX_BINS),
      flag: "--nbins",
      default: 20,
      help: "The number of bins.",
    },
    prefix: {
      type: type.text,
      flag: "-o",
      default: "",
      help: "What the names of the output fields start with.",
    },
    sparkline: {
      type: type.toggle,
      flag: "-s",
      help: "Gives one record for each field, with its counts drawn as a line of blocks.",
    },
  },
  splits: () => "merge",
  create({ fields, low, high, auto, bins, prefix, sparkline }, context) {
    const report = (counted: Histogram): Iterable<Row> =>
      sparkline ? sparklineRows(counted, fields) : binRows(counted, fields, prefix);

    if (auto) {
      return collectingNumbers("histogram", fields, context, (columns) =>
        report(histogramOf(columns, bins)),
      );
    }

    if (low >= high) {
      throw badOption("histogram: give a low (--lo) that is below high (--hi), or auto (--auto)");
    }
    const counted = new Histogram({ low, high }, bins, fields.length);
    return {
      row: eachNumber("histogram", fields, context, (double, index) => {
        counted.add(double, index);
      }),
      takePartial: () => counted.takeCounts(),
      mergePartial(partial) {
        counted.addCounts(partial as Float64Array[]);
      },
      end: () => report(counted),
    };
  },
});

function* binRows(counted: Histogram, fields: readonly string[], prefix: string): Generator<Row> {
  for (let bin = 0; bin < counted.bins; bin++) {
    yield Row.from([
      [`${prefix}bin_lo`, float(counted.startOf(bin))],
      [`${prefix}bin_hi`, float(counted.startOf(bin + 1))],
      ...fields.map((field, at) => [`${prefix}${field}_count`, counted.counts[at][bin]] as const),
    ]);
  }
}

function sparklineRows({ range, counts }: Histogram, fields: readonly string[]): Row[] {
  return fields.map((field, column) =>
    Row.from([
      ["field", field],
      ["lo", float(range.low)],
      ["hi", float(range.high)],
      ["sparkline", sparklineOf(counts[column])],
    ]),
  );
}
