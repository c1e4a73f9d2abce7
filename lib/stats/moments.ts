import { magnitude, toDouble } from "../values/numbers.js";
import type { Numeric } from "../values/value.js";
import { distance, isNearZero, multiplyAdd, varianceFromSums } from "./precision.js";

class PowerSums {
  first = 0;
  second = 0;
  third = 0;
  fourth = 0;

  add(x: number): void {
    const square = x * x;
    this.first += x;
    this.second += square;
    this.third += square * x;
    this.fourth += square * square;
  }
}

/** The spread and shape of a run of numbers, in constant memory. Results need two numbers. */
export class Moments {
  count = 0;
  private origin: Numeric = 0;
  private readonly fromZero = new PowerSums();
  private readonly fromOrigin = new PowerSums();

  add(number: Numeric): void {
    if (this.count++ === 0) this.origin = magnitude(number);
    this.fromZero.add(toDouble(number));
    this.fromOrigin.add(distance(number, this.origin));
  }

  variance(): number {
    return this.varianceOf(this.soundSums(2));
  }

  /** As in Miller, the third moment is set against the sample variance, not the population's. */
  skewness(): number {
    const { count } = this;
    const sums = this.soundSums(3);
    const mean = sums.first / count;
    const cubes = multiplyAdd(
      -mean,
      multiplyAdd(-2 * count * mean, mean, 3 * sums.second),
      sums.third,
    );
    const variance = this.varianceOf(sums);
    return cubes / count / (variance * Math.sqrt(variance));
  }

  /** The excess kurtosis, which is 0 for a normal distribution. */
  kurtosis(): number {
    const { count } = this;
    const { first, second, third, fourth } = this.soundSums(4);
    const mean = first / count;
    const fourthPowers = fourth - mean * (4 * third - mean * (6 * second - 3 * mean * first));
    const variance = second / count - mean * mean;
    return fourthPowers / count / (variance * variance) - 3;
  }

  private varianceOf({ first, second }: PowerSums): number {
    return varianceFromSums(this.count, first, second);
  }

  private soundSums(power: number): PowerSums {
    const mean = this.fromZero.first / this.count;
    const isSound = isNearZero(mean, this.varianceOf(this.fromOrigin), power);
    return isSound ? this.fromZero : this.fromOrigin;
  }
}
