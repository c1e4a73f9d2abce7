import { textOf } from "../../text/text.js";
import type { Value, ValueMap } from "../../values/value.js";
import { verify } from "../core/binary/damage.js";

/** Columns store a map as a list of structs of a key and a value. The keys become text. */
export function mapOfEntries(entries: readonly Value[]): ValueMap {
  const map: ValueMap = new Map();
  for (const entry of entries) {
    verify(entry instanceof Map, "an entry of a map is null");
    const [key, value] = entry.values();
    map.set(textOf(key), value);
  }
  return map;
}
