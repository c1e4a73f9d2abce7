import { intColumn } from "../../groups/columns.js";
import type { Row } from "../../records/row.js";
import { TextChunk } from "../../records/text-chunk.js";
import { MINUS, POINT, ZERO } from "../../values/characters.js";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../../values/doubles.js";
import { inferNumberSlice, inferSlice } from "../../values/inference.js";
import type { Value } from "../../values/value.js";
import { FLOAT, PLAIN, ValueColumn } from "./value-column.js";

const MOST_VALUES = 8192;

/** The values that a batch of rows has for some fields, in the order in which they were read. */
export class FieldValues {
  readonly values = new ValueColumn();
  /** For each value: the index of its row in the batch, and the number of its field. */
  readonly places = intColumn();

  get isFull(): boolean {
    return this.values.length >= MOST_VALUES;
  }

  /** Adds a field of a row. It gives the value back, unless that is an ordinary decimal. */
  add(row: Row, position: number, rowIndex: number, fieldNumber: number): Value {
    const { values } = this;
    const index = values.length;
    const places = this.places.reserve(2 * index + 2);
    places[2 * index] = rowIndex;
    places[2 * index + 1] = fieldNumber;

    const { source } = row;
    const field = row.sourceFieldAt(position);
    if (field >= 0 && source instanceof TextChunk && this.addFromChunk(source, field)) {
      return undefined;
    }
    const value = row.valueAt(position);
    values.set(index, value);
    return value;
  }

  reset(): void {
    this.values.reset();
  }

  private addFromChunk(chunk: TextChunk, field: number): boolean {
    const bytes = chunk.utf8();
    // In JSON this is where a string has its quote, so that no string is taken for a number.
    const start = chunk.startOf(field);
    const infers = chunk.inference === inferSlice || chunk.inference === inferNumberSlice;
    if (bytes === undefined || start < 0 || !infers) return false;
    return this.addDecimal(bytes, start, chunk.endOf(field));
  }

  /** Does what `inferSlice` does for short decimals, without making an object for `1.5` or `1.50`. */
  private addDecimal(bytes: DataView, start: number, end: number): boolean {
    const isNegative = bytes.getUint8(start) === MINUS;
    const first = isNegative ? start + 1 : start;
    if (end <= first || end - first > EXACT_DIGITS) return false;
    let digits = 0;
    let digit = 0;
    let point = end;
    for (let at = first; at < end; at++) {
      digit = bytes.getUint8(at) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && point === end) point = at;
      else return false;
    }
    const isOrdinary =
      point > first &&
      point !== end - 1 &&
      (point === first + 1 || bytes.getUint8(first) !== ZERO) &&
      (!isNegative || digits !== 0);
    if (!isOrdinary) return false;

    const decimals = Math.max(end - point - 1, 0);
    const size = digits / POWERS_OF_TEN[decimals];
    const form = digit === 0 && decimals > 0 ? FLOAT + decimals : PLAIN;
    this.values.setDouble(this.values.length, isNegative ? -size : size, form);
    return true;
  }
}
