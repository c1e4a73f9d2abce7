import { doubleColumn, SideTable } from "../../groups/columns.js";
import { NONE } from "../../groups/key-table.js";
import { divide } from "../../values/arithmetic.js";
import { errorOfSum } from "../../values/doubles.js";
import { float, int, isInt, isNumeric, toBigInt, toDouble } from "../../values/numbers.js";
import type { Numeric, Value } from "../../values/value.js";
import { TallyPart } from "./tally-part.js";
import { isFloatForm, PLAIN, type ValueColumn } from "./value-column.js";

/** Within this relative error the plain sum of floats stands, since those are Miller's digits. */
const TOLERATED_ERROR = 1e-13;

const COUNT = 0;
const IS_FLOAT = 1;
const RUNNING = 2;
/** What rounding has taken from a sum of floats. */
const LOST = 3;
const STRIDE = 4;

/** Sums that are exact while they are of ints, and compensated for rounding once they have a float. */
export class Sums extends TallyPart {
  private readonly column = this.own(doubleColumn());
  /** The part of a sum of ints that a double could not hold exactly. */
  private readonly carried = this.own(new SideTable<bigint>());

  /** What is not a number is passed over. */
  add(tally: number, value: Value): void {
    if (!isNumeric(value)) return;
    const sums = this.reserve(tally);
    const at = STRIDE * tally;
    sums[at + COUNT]++;
    if (sums[at + IS_FLOAT] === 0 && isInt(value)) {
      this.addInt(tally, value);
    } else {
      this.makeFloat(tally);
      addDouble(sums, at, toDouble(value));
    }
  }

  addAll(tallies: Int32Array, values: ValueColumn, tallyCount: number): void {
    const sums = this.reserve(tallyCount - 1);
    const doubles = values.doubles.data;
    const forms = values.forms.data;
    for (let index = 0, { length } = values; index < length; index++) {
      const tally = tallies[index];
      if (tally === NONE) continue;
      const at = STRIDE * tally;
      const double = doubles[index];
      const form = forms[index];
      if (form >= PLAIN && sums[at + IS_FLOAT] !== 0) {
        sums[at + COUNT]++;
        addDouble(sums, at, double);
      } else if (form === PLAIN && staysExact(sums[at + RUNNING], double)) {
        sums[at + COUNT]++;
        sums[at + RUNNING] += double;
      } else if (form >= PLAIN && isFloatForm(double, form)) {
        this.add(tally, float(double));
      } else {
        this.add(tally, values.at(index));
      }
    }
  }

  merge(other: this, from: number, into: number): void {
    const theirs = other.reserve(from);
    const source = STRIDE * from;
    const count = theirs[source + COUNT];
    if (count === 0) return;
    const sums = this.reserve(into);
    const at = STRIDE * into;
    const carried = other.carried.get(from);
    sums[at + COUNT] += count;
    if (sums[at + IS_FLOAT] === 0 && theirs[source + IS_FLOAT] === 0) {
      this.addInt(into, theirs[source + RUNNING]);
      if (carried !== undefined) this.addInt(into, carried);
      return;
    }
    this.makeFloat(into);
    addDouble(sums, at, theirs[source + RUNNING]);
    sums[at + LOST] += theirs[source + LOST];
    // A single int is rounded as `add` would round it, so that spilling changes no digit.
    if (carried !== undefined && count === 1) addDouble(sums, at, Number(carried));
    else if (carried !== undefined) addBigInt(sums, at, carried);
  }

  total(tally: number): Numeric {
    const sums = this.reserve(tally);
    const running = sums[STRIDE * tally + RUNNING];
    if (sums[STRIDE * tally + IS_FLOAT] !== 0) {
      const lost = sums[STRIDE * tally + LOST];
      const isOff = Math.abs(lost) > TOLERATED_ERROR * Math.abs(running);
      return float(isOff ? running + lost : running);
    }
    const carried = this.carried.get(tally);
    return carried === undefined ? running : int(carried + BigInt(running));
  }

  mean(tally: number): Value {
    const count = this.reserve(tally)[STRIDE * tally + COUNT];
    return count === 0 ? "" : divide(this.total(tally), count);
  }

  private reserve(tally: number): Float64Array {
    return this.column.reserve(STRIDE * (tally + 1));
  }

  private addInt(tally: number, integer: Numeric): void {
    const sums = this.column.data;
    const at = STRIDE * tally + RUNNING;
    const double = toDouble(integer);
    if (staysExact(sums[at], double)) sums[at] += double;
    else this.carried.set(tally, (this.carried.get(tally) ?? 0n) + toBigInt(integer));
  }

  private makeFloat(tally: number): void {
    const sums = this.column.data;
    if (sums[STRIDE * tally + IS_FLOAT] !== 0) return;
    sums[STRIDE * tally + IS_FLOAT] = 1;
    const carried = this.carried.get(tally);
    if (carried === undefined) return;
    addBigInt(sums, STRIDE * tally, carried);
    this.carried.delete(tally);
  }
}

function staysExact(sum: number, double: number): boolean {
  return Number.isSafeInteger(double) && Number.isSafeInteger(sum + double);
}

function addDouble(sums: Float64Array, at: number, double: number): void {
  const before = sums[at + RUNNING];
  const sum = before + double;
  sums[at + LOST] += errorOfSum(before, double, sum);
  sums[at + RUNNING] = sum;
}

function addBigInt(sums: Float64Array, at: number, exact: bigint): void {
  const rounded = Number(exact);
  addDouble(sums, at, rounded);
  sums[at + LOST] += Number(exact - BigInt(rounded));
}
