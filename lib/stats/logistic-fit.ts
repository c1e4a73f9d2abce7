import { toDouble } from "../values/numbers.js";
import type { Fit } from "./line-fits.js";
import type { PairTally } from "./pair-tallies.js";

const MOST_STEPS = 100;
const TOLERANCE = 1e-10;

function logistic(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}

/**
 * The curve of greatest likelihood through outcomes of 0 and 1, by Newton's method. There is none
 * when x is constant, or parts the outcomes completely.
 */
export function logisticFit(tally: PairTally): Fit | undefined {
  // Standard scores keep the steps well conditioned whatever the unit of x.
  const sums = tally.sums();
  const center = Number(sums.originX) + sums.x / sums.count;
  const scale = Math.sqrt(sums.varianceX());
  const { xs, ys } = tally.pairs();
  const scores = xs.map((x) => (x - center) / scale);

  let slope = 0;
  let offset = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const [slopeChange, offsetChange] = newtonStep(scores, ys, slope, offset);
    slope += slopeChange;
    offset += offsetChange;
    const change = Math.hypot(slopeChange, offsetChange);
    if (!Number.isFinite(change)) break;
    if (change > TOLERANCE * (1 + Math.hypot(slope, offset))) continue;
    return {
      slope: slope / scale,
      intercept: offset - (slope * center) / scale,
      predict: (x) => logistic((slope * (toDouble(x) - center)) / scale + offset),
    };
  }
  return undefined;
}

function newtonStep(
  xs: readonly number[],
  ys: readonly number[],
  slope: number,
  offset: number,
): [slopeChange: number, offsetChange: number] {
  let residuals = 0;
  let residualsX = 0;
  let weights = 0;
  let weightsX = 0;
  let weightsXX = 0;
  for (let index = 0; index < xs.length; index++) {
    const x = xs[index];
    const chance = logistic(slope * x + offset);
    const weight = chance * (1 - chance);
    residuals += ys[index] - chance;
    residualsX += (ys[index] - chance) * x;
    weights += weight;
    weightsX += weight * x;
    weightsXX += weight * x * x;
  }
  const determinant = weightsXX * weights - weightsX * weightsX;
  return [
    (weights * residualsX - weightsX * residuals) / determinant,
    (weightsXX * residuals - weightsX * residualsX) / determinant,
  ];
}
