import { float } from "../values/numbers.js";
import { ErrorValue, type Value } from "../values/value.js";
import { type Fit, leastSquaresLine, principalAxes, principalLine, rSquared } from "./line-fits.js";
import { logisticFit } from "./logistic-fit.js";
import type { PairSums, PairTally } from "./pair-tallies.js";

/** Statistics of a pair of fields. */
export interface PairAccumulator {
  readonly keepsPairs?: true;
  /** The names of its results, for the fields `x` and `y`. */
  names(x: string, y: string, isVerbose: boolean): string[];
  /** A result for each name; those that only `isVerbose` names come last. */
  results(tally: PairTally): Value[];
  /** For a regression: its name in fields, and the curve. */
  readonly curve?: { readonly name: string; fit(tally: PairTally): Fit | undefined };
}

export const NO_FIT = new ErrorValue("no logistic curve fits these pairs best");

function named(...suffixes: string[]): (x: string, y: string) => string[] {
  return (x, y) => suffixes.map((suffix) => `${x}_${y}_${suffix}`);
}

function single(name: string, statistic: (sums: PairSums) => number): PairAccumulator {
  return {
    names: named(name),
    results: (tally) => [tally.count < 2 ? "" : float(statistic(tally.sums()))],
  };
}

function regression(name: string, fit: (tally: PairTally) => Fit | undefined): PairAccumulator {
  return {
    names: named(`${name}_m`, `${name}_b`, `${name}_n`),
    results(tally) {
      if (tally.count < 2) return ["", "", tally.count];
      const curve = fit(tally);
      if (!curve) return [NO_FIT, NO_FIT, tally.count];
      return [float(curve.slope), float(curve.intercept), tally.count];
    },
    curve: { name, fit },
  };
}

const PCA_RESULTS = ["pca_m", "pca_b", "pca_n", "pca_quality"];
const VERBOSE_PCA_RESULTS = [
  ...PCA_RESULTS,
  ...["pca_eival1", "pca_eival2", "pca_eivec11", "pca_eivec12", "pca_eivec21", "pca_eivec22"],
];

const principalComponents: PairAccumulator = {
  names: (x, y, isVerbose) => named(...(isVerbose ? VERBOSE_PCA_RESULTS : PCA_RESULTS))(x, y),
  results(tally) {
    if (tally.count < 2) return VERBOSE_PCA_RESULTS.map(() => "");
    const sums = tally.sums();
    const { slope, intercept } = principalLine(sums);
    const [major, minor] = principalAxes(sums);
    const quality = major.variance === 0 ? 0 : 1 - Math.abs(minor.variance) / major.variance;
    const details = [quality, major.variance, minor.variance, major.x, major.y, minor.x, minor.y];
    return [float(slope), float(intercept), tally.count, ...details.map(float)];
  },
  curve: { name: "pca", fit: (tally) => principalLine(tally.sums()) },
};

const covarianceMatrix: PairAccumulator = {
  names: (x, y) => [`${x}_${x}_covx`, `${x}_${y}_covx`, `${y}_${x}_covx`, `${y}_${y}_covx`],
  results(tally) {
    if (tally.count < 2) return ["", "", "", ""];
    const sums = tally.sums();
    return [sums.varianceX(), sums.covariance(), sums.covariance(), sums.varianceY()].map(float);
  },
};

/** A statistic of a pair of fields. */
export type PairAccumulatorName =
  "linreg-ols" | "linreg-pca" | "r2" | "logireg" | "corr" | "cov" | "covx";

export const PAIR_ACCUMULATORS: Record<PairAccumulatorName, PairAccumulator> = {
  "linreg-ols": regression("ols", (tally) => leastSquaresLine(tally.sums())),
  "linreg-pca": principalComponents,
  r2: single("r2", rSquared),
  logireg: { ...regression("logistic", logisticFit), keepsPairs: true },
  corr: single("corr", (sums) => sums.correlation()),
  cov: single("cov", (sums) => sums.covariance()),
  covx: covarianceMatrix,
};
