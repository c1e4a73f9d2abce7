import { detachValue } from "../values/detach.js";
import { float, isFloat, magnitude } from "../values/numbers.js";
import { collate } from "../values/ordering.js";
import { isCollection, type Numeric, type Value } from "../values/value.js";
import { keptValue } from "./kept-value.js";

/** The least and the greatest value. Numbers are less than all else, and floats if any one is. */
export class Extremes {
  private numberCount = 0;
  private hasFloat = false;
  private low: number | bigint = Infinity;
  private high: number | bigint = -Infinity;
  /** A number that was never compared keeps its spelling. */
  private firstNumber: Numeric = 0;
  private leastOther: Value = undefined;
  private greatestOther: Value = undefined;

  addNumber(number: Numeric): void {
    if (this.numberCount++ === 0) this.firstNumber = keptValue(number);
    this.hasFloat ||= isFloat(number);
    const size = magnitude(number);
    if (size < this.low) this.low = size;
    if (size > this.high) this.high = size;
    if (Number.isNaN(size)) this.low = this.high = NaN;
  }

  addOther(value: Value): void {
    if (isCollection(value)) return;
    if (this.leastOther === undefined || collate(value, this.leastOther) < 0) {
      this.leastOther = detachValue(value);
    }
    if (this.greatestOther === undefined || collate(value, this.greatestOther) > 0) {
      this.greatestOther = detachValue(value);
    }
  }

  least(): Value {
    const hasOnlyOthers = this.numberCount === 0 && this.leastOther !== undefined;
    return hasOnlyOthers ? this.leastOther : this.typed(this.low);
  }

  greatest(): Value {
    return this.greatestOther === undefined ? this.typed(this.high) : this.greatestOther;
  }

  private typed(size: number | bigint): Value {
    if (this.numberCount === 0) return "";
    if (this.numberCount === 1) return this.firstNumber;
    return this.hasFloat ? float(Number(size)) : size;
  }
}
