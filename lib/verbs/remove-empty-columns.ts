import type { Row } from "../records/row.js";
import { perShape } from "../records/shape.js";
import { verb } from "../stream/verb.js";
import { notingNames } from "./shared/noting-names.js";

export const removeEmptyColumns = verb({
  name: "remove-empty-columns",
  summary: "Drops the fields that are empty in every record.",
  example: "remove-empty-columns",
  holds: "all records",
  options: {},
  splits: () => "merge",
  create: (_, context) => notingNames(context, addingFilled, keepingOnly),
});

function addingFilled(filled: Set<string>): (row: Row) => void {
  const uncheckedIn = perShape((shape) => new Set(shape.names));
  return (row) => {
    const unchecked = uncheckedIn(row.shape);
    for (const name of unchecked) {
      if (row.get(name) === "") continue;
      filled.add(name);
      unchecked.delete(name);
    }
  };
}

function keepingOnly(names: Set<string>): (row: Row) => Row {
  const reduced = perShape((shape) => shape.select(shape.names.filter((name) => names.has(name))));
  return (row) => {
    row.shape = reduced(row.shape);
    return row;
  };
}
