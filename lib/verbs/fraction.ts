import { Sums } from "../stats/tallies/sums.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { divide, multiply } from "../values/arithmetic.js";
import { toDouble } from "../values/numbers.js";
import { ErrorValue, type Numeric, type Value } from "../values/value.js";
import { numberReader } from "./shared/field-numbers.js";
import { type FieldPasses, inFieldPasses } from "./shared/grouping/field-passes.js";
import { optionalGroupBy, valueFields } from "./shared/options.js";

const NO_TOTAL = new ErrorValue("there is no fraction of a sum of zero");

export const fraction = verb({
  name: "fraction",
  summary: "Adds each value's share of the sum of its field. An empty value gets an empty share.",
  example: "fraction -p -f quantity",
  holds: "all records",
  options: {
    fields: {
      type: valueFields,
      flag: "-f",
      required: true,
      help: "The fields to give shares of.",
    },
    groupBy: optionalGroupBy,
    percent: { type: type.toggle, flag: "-p", help: "Gives shares of 100 instead of shares of 1." },
    cumulative: {
      type: type.toggle,
      flag: "-c",
      help: "Gives the share of all values up to and including this one.",
    },
  },
  splits: () => ({ whole: "needs the sums before it can give any record" }),
  create({ fields, groupBy, percent, cumulative }, context) {
    const suffix = `${cumulative ? "cumulative_" : ""}${percent ? "percent" : "fraction"}`;
    const outputNames = fields.map((field) => `${field}_${suffix}`);
    const numberAt = numberReader("fraction", context);

    const shareOf = (part: Numeric, whole: Numeric): Value =>
      toDouble(whole) === 0 ? NO_TOTAL : multiply(percent ? 100 : 1, divide(part, whole));

    function create(): FieldPasses {
      const totals = new Sums();
      const sofar = new Sums();
      return {
        memorySize: () => totals.memorySize * (cumulative ? 2 : 1),
        first(row, position, tally) {
          totals.add(tally, numberAt(row, position));
        },
        change(row, position, tally, index) {
          const number = numberAt(row, position);
          if (number === undefined) {
            row.set(outputNames[index], "");
            return;
          }
          if (cumulative) sofar.add(tally, number);
          const part = cumulative ? sofar.total(tally) : number;
          row.set(outputNames[index], shareOf(part, totals.total(tally)));
        },
      };
    }
    return inFieldPasses(context, { fields, groupBy, create, check: numberAt });
  },
});
