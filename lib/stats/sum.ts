import { divide } from "../values/arithmetic.js";
import { errorOfSum } from "../values/doubles.js";
import { float, int, isInt, toBigInt, toDouble } from "../values/numbers.js";
import type { Numeric, Value } from "../values/value.js";

/** Within this relative error the plain sum of floats stands, since those are Miller's digits. */
const TOLERATED_ERROR = 1e-13;

/** A sum that is exact while it is of ints, and compensated for rounding once it has a float. */
export class Sum {
  count = 0;
  private isFloat = false;
  private running = 0;
  /** The part of a sum of ints that `running` could not hold exactly. */
  private carried = 0n;
  /** What rounding has taken from a sum of floats. */
  private lost = 0;

  add(number: Numeric): void {
    this.count++;
    if (this.isFloat) {
      this.addDouble(toDouble(number));
    } else if (isInt(number)) {
      this.addInt(number);
    } else {
      this.isFloat = true;
      if (this.carried !== 0n) this.addCarried();
      this.addDouble(toDouble(number));
    }
  }

  total(): Numeric {
    if (this.isFloat) {
      const isOff = Math.abs(this.lost) > TOLERATED_ERROR * Math.abs(this.running);
      return float(isOff ? this.running + this.lost : this.running);
    }
    return this.carried === 0n ? this.running : int(this.carried + BigInt(this.running));
  }

  mean(): Value {
    return this.count === 0 ? "" : divide(this.total(), this.count);
  }

  private addInt(integer: Numeric): void {
    const double = toDouble(integer);
    const sum = this.running + double;
    if (Number.isSafeInteger(sum) && Number.isSafeInteger(double)) this.running = sum;
    else this.carried += toBigInt(integer);
  }

  private addCarried(): void {
    const rounded = Number(this.carried);
    this.addDouble(rounded);
    this.lost += Number(this.carried - BigInt(rounded));
  }

  private addDouble(double: number): void {
    const sum = this.running + double;
    this.lost += errorOfSum(this.running, double, sum);
    this.running = sum;
  }
}
