// Values in typed arrays. Each is a double and a form, which says how to read the double.
import {
  byteColumn,
  type KeptObjects,
  ColumnSet,
  doubleColumn,
  type Packable,
  packBoxedCells,
  unpackBoxedCells,
} from "../../groups/columns.js";
import { valueIn } from "../../records/cell.js";
import { sizeOfValue } from "../../records/row-size.js";
import { float } from "../../values/numbers.js";
import { Numeral, type Value } from "../../values/value.js";

export const ABSENT = 0;
const EMPTY = 1;
/** The double is an index in the list of boxed values, such as texts and bigints. */
export const BOXED = 2;
/** The double is the value. With this form and all above it, the value is a number. */
export const PLAIN = 3;
/** A float. Adding n makes it one that is spelled with n decimals, as `1.50` is with two. */
export const FLOAT = 4;

/** Whether a number with a form of `PLAIN` or above is a float. */
export function isFloatForm(double: number, form: number): boolean {
  return form !== PLAIN || !Number.isSafeInteger(double);
}

/** Fewer values than this are copied sooner one by one. */
const SHORT_RANGE = 32;

class ValueList implements Packable {
  memorySize = 0;
  values: Value[] = [];

  set(index: number, value: Value): void {
    if (index < this.values.length) this.memorySize -= sizeOfValue(this.values[index]);
    this.values[index] = value;
    this.memorySize += sizeOfValue(value);
  }

  clear(): void {
    if (this.values.length > 0) this.values = [];
    this.memorySize = 0;
  }

  pack(kept: KeptObjects): unknown {
    return packBoxedCells(this.values, kept);
  }

  load(packed: unknown, kept: KeptObjects): void {
    this.clear();
    unpackBoxedCells(packed, kept).forEach((cell, index) => {
      this.set(index, valueIn(cell));
    });
  }
}

/** An array of values that grows, in which ordinary numbers take no objects. */
export class ValueColumn extends ColumnSet {
  readonly doubles = this.own(doubleColumn());
  readonly forms = this.own(byteColumn());
  private readonly boxed = this.own(new ValueList());

  get length(): number {
    return this.forms.length;
  }

  get hasBoxed(): boolean {
    return this.boxed.values.length > 0;
  }

  /** Absent where nothing was set. */
  at(index: number): Value {
    if (index >= this.length) return undefined;
    const form = this.forms.data[index];
    const double = this.doubles.data[index];
    if (form === PLAIN) return double;
    if (form === BOXED) return this.boxed.values[double];
    if (form > FLOAT) return new Numeral(double, true, double.toFixed(form - FLOAT));
    if (form === ABSENT) return undefined;
    return form === FLOAT ? float(double) : "";
  }

  /** The value is not copied, so detach one that is kept for long. */
  set(index: number, value: Value): void {
    if (typeof value === "number") {
      this.setDouble(index, value, PLAIN);
    } else if (value === "") {
      this.setDouble(index, 0, EMPTY);
    } else {
      const wasBoxed = index < this.length && this.forms.data[index] === BOXED;
      const place = wasBoxed ? this.doubles.data[index] : this.boxed.values.length;
      this.boxed.set(place, value);
      this.setDouble(index, place, BOXED);
    }
  }

  setDouble(index: number, double: number, form: number): void {
    this.doubles.reserve(index + 1)[index] = double;
    this.forms.reserve(index + 1)[index] = form;
  }

  /** Sets a value to one of another column. */
  copy(index: number, other: ValueColumn, from: number): void {
    const form = other.forms.data[from];
    if (form === BOXED) this.set(index, other.at(from));
    else this.setDouble(index, other.doubles.data[from], form);
  }

  /** Sets a range, which must be in use already, to as many values of another column. */
  copyRange(index: number, other: ValueColumn, start: number, end: number): void {
    if (end - start < SHORT_RANGE || other.hasBoxed) {
      for (let from = start; from < end; from++) this.copy(index + from - start, other, from);
      return;
    }
    this.doubles.data.set(other.doubles.data.subarray(start, end), index);
    this.forms.data.set(other.forms.data.subarray(start, end), index);
  }

  /** Like `clear`, for a column that is filled from its start again and again. */
  reset(): void {
    this.doubles.length = 0;
    this.forms.length = 0;
    this.boxed.clear();
  }
}
