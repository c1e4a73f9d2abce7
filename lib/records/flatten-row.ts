import { flattenValue, unflattenEntries } from "../values/flatten.js";
import type { Value } from "../values/value.js";
import { Row } from "./row.js";

/** The row with its collections, or only the chosen ones, spread out as `a.b`, `a.c`. */
export function flattenRow(row: Row, separator: string, isChosen?: (name: string) => boolean): Row {
  if (!row.hasCollections()) return row;
  const flat = new Row().placeAt(row);
  const put = (path: string, leaf: Value): void => {
    // Two paths can meet, as those of {"a.b": 1, "a": {"b": 2}} do, and neither value may be lost.
    let name = path;
    for (let count = 2; flat.shape.has(name); count++) name = `${path}_${count}`;
    flat.set(name, leaf);
  };
  for (const [name, value] of row.entries()) {
    if (isChosen?.(name) ?? true) flattenValue(name, value, separator, put);
    else put(name, value);
  }
  return flat;
}

/** The row with fields such as `a.b` and `a.c` gathered into collections. */
export function unflattenRow(
  row: Row,
  separator: string,
  isChosen?: (name: string) => boolean,
): Row {
  return Row.from(unflattenEntries(row.toMap(), separator, isChosen)).placeAt(row);
}
