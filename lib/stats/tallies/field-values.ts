import type { RowRun } from "../../groups/row-run.js";
import { MINUS, POINT, ZERO } from "../../values/characters.js";
import { POWERS_OF_TEN } from "../../values/doubles.js";
import { inferNumberSlice, inferSlice } from "../../values/inference.js";
import { ABSENT, FLOAT, BOXED, PLAIN, ValueColumn } from "./value-column.js";

/** A field of a shape: its position, and its number among all the fields that are tallied. */
export interface TallyInput {
  readonly position: number;
  readonly field: number;
}

/** Consecutive rows that have the same fields. Their values lie row after row. */
export interface Stretch {
  readonly inputs: readonly TallyInput[];
  readonly rowCount: number;
  /** The index in the batch of the first row's key. The keys of the other rows follow it. */
  readonly firstKey: number;
  /** Where rows share keys, the index of each row's key, counted from `firstKey`. */
  readonly keys: Int32Array | undefined;
}

/** This many digits always fit a 32-bit int. */
const MOST_DIGITS = 9;

const DIVISORS = Float64Array.from(POWERS_OF_TEN);

/** The values that a batch of rows has for some fields, in the order in which they were read. */
export class FieldValues {
  readonly values = new ValueColumn();
  /** They tell the row and the field of each value. */
  stretches: Stretch[] = [];

  /**
   * Adds some fields of each row of a run, whose first key has the index `firstKey` in the batch. It
   * tells whether any value is `BOXED`, as a text is.
   */
  addAll(run: RowRun, inputs: readonly TallyInput[], firstKey: number): boolean {
    const { values } = this;
    const { rows } = run;
    const first = values.length;
    const step = inputs.length;
    const end = first + step * rows.length;
    this.stretches.push({ inputs, rowCount: rows.length, firstKey, keys: undefined });
    values.doubles.reserve(end);
    const forms = values.forms.reserve(end).fill(ABSENT, first, end);
    let hasBoxed = false;
    inputs.forEach(({ position }, which) => {
      readDecimals(run, position, values, first + which, step);
      for (let index = 0, at = first + which; at < end; index++, at += step) {
        if (forms[at] !== ABSENT) continue;
        values.set(at, rows[index].valueAt(position));
        hasBoxed ||= forms[at] === BOXED;
      }
    });
    return hasBoxed;
  }

  reset(): void {
    this.values.reset();
    this.stretches = [];
  }
}

/**
 * Does what `inferSlice` does for the short decimals at one position of a run, straight from their
 * bytes and without an object for `1.5` or `1.50`. It leaves the places of other values as they are.
 */
function readDecimals(
  run: RowRun,
  position: number,
  values: ValueColumn,
  first: number,
  step: number,
): void {
  const { chunk } = run;
  const bytes = chunk?.utf8();
  const firstFields = run.firstFieldsIfUntouched([position]);
  if (!chunk || !bytes || !firstFields) return;
  if (chunk.inference !== inferSlice && chunk.inference !== inferNumberSlice) return;
  const slot = run.shape.slots[position];
  const doubles = values.doubles.data;
  const forms = values.forms.data;
  for (let index = 0, { length } = run.rows; index < length; index++) {
    // In JSON this is where a string has its quote, so that no string is taken for a number.
    const start = chunk.startOf(firstFields[index] + slot);
    const end = chunk.endOf(firstFields[index] + slot);
    if (start < 0) continue;
    const sign = bytes.getUint8(start) === MINUS ? -1 : 1;
    const lead = sign < 0 ? start + 1 : start;
    let digits = 0;
    let digit = 0;
    let point = end;
    let at = lead;
    for (; at < end; at++) {
      digit = bytes.getUint8(at) - ZERO;
      if (digit >>> 0 <= 9) digits = (Math.imul(digits, 10) + digit) | 0;
      else if (digit === POINT - ZERO && point === end) point = at;
      else break;
    }
    const decimals = point === end ? 0 : end - point - 1;
    const isOrdinary =
      at === end &&
      point > lead &&
      point !== end - 1 &&
      point - lead + decimals <= MOST_DIGITS &&
      (bytes.getUint8(lead) !== ZERO || point === lead + 1) &&
      (sign > 0 || digits !== 0);
    if (!isOrdinary) continue;
    doubles[first + index * step] = Math.imul(sign, digits) / DIVISORS[decimals];
    // It is spelled with decimals that its double lacks if its last digit is 0.
    forms[first + index * step] = decimals > 0 && digit === 0 ? FLOAT + decimals : PLAIN;
  }
}
