import { Sum } from "../stats/sum.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { divide, multiply } from "../values/arithmetic.js";
import { toDouble } from "../values/numbers.js";
import { ErrorValue, type Numeric, type Value } from "../values/value.js";
import { numberReader } from "./shared/field-numbers.js";
import { FieldStates } from "./shared/field-states.js";
import { twoPasses } from "./shared/holding.js";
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
  create({ fields, groupBy, percent, cumulative }, context) {
    const suffix = `${cumulative ? "cumulative_" : ""}${percent ? "percent" : "fraction"}`;
    const outputNames = fields.map((field) => `${field}_${suffix}`);
    const numberAt = numberReader("fraction", context);
    const sums = new FieldStates(fields, groupBy, () => ({ all: new Sum(), sofar: new Sum() }));

    const shareOf = (part: Numeric, whole: Numeric): Value =>
      toDouble(whole) === 0 ? NO_TOTAL : multiply(percent ? 100 : 1, divide(part, whole));

    const addUp = sums.visiting((row, position, { all }) => {
      const number = numberAt(row, position);
      if (number !== undefined) all.add(number);
    });
    const writeShares = sums.visiting((row, position, { all, sofar }, index) => {
      const number = numberAt(row, position);
      if (number === undefined) {
        row.set(outputNames[index], "");
        return;
      }
      if (cumulative) sofar.add(number);
      row.set(outputNames[index], shareOf(cumulative ? sofar.total() : number, all.total()));
    });
    return twoPasses(context, addUp, () => writeShares);
  },
});
