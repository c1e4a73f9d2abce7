// Changes to the field names of rows, worked out once for each shape.
import { Numbering } from "../../groups/numbering.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import type { Value } from "../../values/value.js";

/** The logic of a verb that only cuts, moves or renames fields. */
export function rearranging(context: VerbContext, arrange: (shape: Shape) => Shape): VerbLogic {
  const arranged = perShape(arrange);
  return {
    row(row) {
      row.shape = arranged(row.shape);
      context.emit(row);
    },
  };
}

/** Makes a function that sets a field: where it stands, or else first in the row. */
export function prepending(name: string): (row: Row, value: Value) => void {
  const withFieldFirst = perShape((shape) =>
    shape.has(name) ? shape : shape.with(name).select([name, ...shape.names]),
  );
  return (row, value) => {
    row.shape = withFieldFirst(row.shape);
    row.set(name, value);
  };
}

/** Numbers the distinct lists of names that it is given, from 0, in first-seen order. */
export function numberingNames(): (names: readonly string[]) => number {
  const numbering = new Numbering();
  return (names) => numbering.numberOf(JSON.stringify(names));
}
