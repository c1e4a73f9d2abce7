import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import { PAIR_ACCUMULATORS, type PairAccumulatorName } from "../../stats/pair-accumulators.js";
import { verb } from "../../stream/verb.js";
import { groupBy, oldTypeFlags, setOf } from "../shared/options.js";
import { FinalResults, fitting, runningResults } from "./logic.js";
import { Pairs } from "./pairs.js";

const fieldPairs: OptionType<readonly string[]> = {
  ...type.fields,
  placeholder: "x,y",
  check(value) {
    const fields = type.fields.check(value);
    if (fields.length === 0 || fields.length % 2 === 1) {
      throw type.mustBe("one or more pairs of names", value);
    }
    return fields;
  },
};

export const stats2 = verb({
  name: "stats2",
  summary:
    "Gives statistics of pairs of fields, such as correlations and regressions, for all records or for each group. A pair with an empty value is left out.",
  example: "stats2 -a linreg-ols,r2 -f quantity,rate",
  holds: "all records, with fit; the pairs, for logireg",
  options: {
    accumulators: {
      type: setOf(type.choice(Object.keys(PAIR_ACCUMULATORS) as PairAccumulatorName[])),
      flag: "-a",
      required: true,
      help: "The statistics: linreg-ols (the least-squares line), r2 (how well that fits), linreg-pca (the line along the principal axis), logireg (logistic regression), corr (correlation), cov (covariance) and covx (the covariance matrix).",
    },
    fields: {
      type: fieldPairs,
      flag: "-f",
      required: true,
      help: "The fields, taken two at a time: x, then y.",
    },
    groupBy: {
      ...groupBy,
      help: "The fields whose values make a group. Records that lack one are left out, but pass as they are among running statistics.",
    },
    verbose: {
      type: type.toggle,
      flag: "-v",
      help: "Adds the eigenvalues and eigenvectors to the results of linreg-pca.",
    },
    running: {
      type: type.toggle,
      flag: "-s",
      help: "Passes on each record with the statistics so far, instead of a summary at the end.",
    },
    fit: {
      type: type.toggle,
      flag: "--fit",
      help: "Passes on the records, group by group, with the y that each regression predicts for them.",
    },
  },
  atMostOneOf: [["running", "fit"]],
  shortcuts: [oldTypeFlags],
  splits({ running, fit }) {
    if (fit) return { whole: "needs the fit before it can give any record" };
    return running ? { whole: "gives each record the statistics so far" } : "merge";
  },
  create({ accumulators, fields, groupBy, verbose, running, fit }, context) {
    const chosen = accumulators.map((name) => PAIR_ACCUMULATORS[name]);
    const pairs = new Pairs(fields, chosen, verbose, context);
    if (fit) return fitting(pairs, groupBy, context);
    if (running) return runningResults(pairs, groupBy, context);
    return new FinalResults(pairs, groupBy, context);
  },
});
