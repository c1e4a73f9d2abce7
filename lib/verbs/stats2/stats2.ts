import { ascendingNumbers, RowStore } from "../../sorting/row-store.js";
import {
  NO_FIT,
  PAIR_ACCUMULATORS,
  type PairAccumulatorName,
} from "../../stats/pair-accumulators.js";
import type { PairTally } from "../../stats/pair-tally.js";
import * as type from "../../options/option-types.js";
import type { OptionType } from "../../options/options.js";
import { verb, type VerbContext, type VerbLogic } from "../../stream/verb.js";
import { float } from "../../values/numbers.js";
import type { Numeric, Value } from "../../values/value.js";
import { groupBy, oldTypeFlags, setOf } from "../shared/options.js";
import { Pairs, type Tallies } from "./pairs.js";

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
  create({ accumulators, fields, groupBy, verbose, running, fit }, context) {
    const chosen = accumulators.map((name) => PAIR_ACCUMULATORS[name]);
    const pairs = new Pairs(fields, groupBy, chosen, verbose, context);
    if (fit) return fitting(pairs, context);
    return running ? runningResults(pairs, context) : finalResults(pairs);
  },
});

function finalResults(pairs: Pairs): VerbLogic {
  return {
    row(row) {
      pairs.add(row);
    },
    *end() {
      for (const group of pairs.grouping.groups) {
        const row = pairs.grouping.rowOf(group);
        for (const [index, tally] of inOrder(group.state)) pairs.write(row, index, tally);
        if (row.size > 0) yield row;
      }
    },
  };
}

function runningResults(pairs: Pairs, context: VerbContext): VerbLogic {
  return {
    row(row) {
      pairs.add(row, pairs.write);
      context.emit(row);
    },
  };
}

function inOrder(tallies: Tallies): [number, PairTally][] {
  return [...tallies].sort(([a], [b]) => a - b);
}

interface Predictor {
  readonly index: number;
  readonly output: string;
  predict(x: Numeric): Value;
}

function predictorsOf({ fields, accumulators }: Pairs, tallies: Tallies): Predictor[] {
  const curves = accumulators.flatMap(({ curve }) => curve ?? []);
  return inOrder(tallies).flatMap(([index, tally]) =>
    curves.map((curve) => {
      const output = `${fields[index]}_${fields[index + 1]}_${curve.name}_fit`;
      if (tally.count < 2) return { index, output, predict: () => "" };
      const fit = curve.fit(tally);
      return { index, output, predict: (x: Numeric) => (fit ? float(fit.predict(x)) : NO_FIT) };
    }),
  );
}

function fitting(pairs: Pairs, context: VerbContext): VerbLogic {
  const held = new RowStore(context.settings, [ascendingNumbers]);
  return {
    row(row) {
      const group = pairs.add(row);
      if (group) held.add(row, [group.index]);
    },
    *end() {
      const predictors = pairs.grouping.groups.map(({ state }) => predictorsOf(pairs, state));
      for (const row of held.drain()) {
        const positions = pairs.positionsIn(row.shape);
        for (const predictor of predictors[pairs.grouping.groupOf(row)?.index ?? 0]) {
          const { index, output } = predictor;
          if (positions[index] < 0 || positions[index + 1] < 0) continue;
          const x = pairs.numberAt(row, positions[index]);
          row.set(output, x === undefined ? "" : predictor.predict(x));
        }
        yield row;
      }
    },
    close() {
      held.close();
    },
  };
}
