// Reading fields that should hold numbers.
import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import type { Row } from "../../records/row.js";
import type { VerbContext } from "../../stream/verb.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { isEmpty, type Numeric, type Value } from "../../values/value.js";
import { eachPositionOf } from "./field-choice.js";

/** Reads a value that should be a number. Text is reported to the context, which may warn of it. */
export function readOperand(row: Row, position: number, context: VerbContext): Value {
  const value = row.valueAt(position);
  if (typeof value === "string" && value !== "") {
    context.notNumber(row.shape.nameAt(position), value);
  }
  return value;
}

/** Reads a value that must be a number, or else empty or missing (at -1), which give nothing. */
export function numberReader(
  verbName: string,
  context: VerbContext,
): (row: Row, position: number) => Numeric | undefined {
  return (row, position) => {
    if (position < 0) return undefined;
    const value = readOperand(row, position, context);
    if (isNumeric(value)) return value;
    if (isEmpty(value)) return undefined;
    throw badField(verbName, row, position, "a number");
  };
}

export function badField(
  verbName: string,
  row: Row,
  position: number,
  expected: string,
): MillraceError {
  const field = row.shape.nameAt(position);
  const text = row.textAt(position);
  const reason = `${verbName}: the field "${field}" must be ${expected}, not ${excerpt(text)}`;
  return new MillraceError("BAD_VALUE", reason, { field, text });
}

/** A function that hands on the numbers in some fields of a row, each with the index of its field. */
export function eachNumber(
  verbName: string,
  fields: readonly string[],
  context: VerbContext,
  take: (double: number, index: number) => void,
): (row: Row) => void {
  const positionsIn = eachPositionOf(fields);
  const numberAt = numberReader(verbName, context);
  return (row) => {
    const positions = positionsIn(row.shape);
    for (let index = 0; index < positions.length; index++) {
      const number = numberAt(row, positions[index]);
      if (number !== undefined) take(toDouble(number), index);
    }
  };
}
