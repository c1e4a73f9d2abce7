// Merging maps, and picking from them.
import { unusable, type Value, type ValueMap } from "../../values/value.js";
import { keyOf } from "../runtime/indexing.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

/** Starts from a copy of the first map, and lets `merge` change it for each entry of the others. */
function merger(
  name: string,
  merge: (result: ValueMap, key: string, value: Value) => void,
): Implementation {
  return (...maps) => {
    if (maps.length === 1) return maps[0];
    if (!maps.every((map) => map instanceof Map)) return unusable(name, ...maps);
    const result: ValueMap = new Map(maps.at(0));
    for (const map of maps.slice(1)) {
      for (const [key, value] of map) merge(result, key, value);
    }
    return result;
  };
}

function picker(name: string, keepsNamed: boolean): Implementation {
  return (map, ...keys) => {
    if (!(map instanceof Map)) return unusable(name, map);
    const named = new Set<string>();
    for (const argument of keys) {
      for (const key of Array.isArray(argument) ? argument : [argument]) {
        const text = keyOf(key);
        if (text === undefined) return unusable(name, map, key);
        named.add(text);
      }
    }
    const result: ValueMap = new Map();
    for (const [key, value] of map) if (named.has(key) === keepsNamed) result.set(key, value);
    return result;
  };
}

export const mapFunctions: FunctionDefinition[] = [
  {
    name: "mapsum",
    class: "collections",
    arity: [0, Infinity],
    help: "One map with the entries of all the maps. Of two values for a key, the later wins.",
    examples: [['mapsum({"a": 1, "b": 2}, {"a": 3, "c": 4})', '{"a": 3, "b": 2, "c": 4}']],
    call: merger("mapsum", (result, key, value) => result.set(key, value)),
  },
  {
    name: "mapdiff",
    class: "collections",
    arity: [0, Infinity],
    help: "The first map without the keys that any of the others has.",
    examples: [['mapdiff({"a": 1, "b": 2}, {"a": 3})', '{"b": 2}']],
    call: merger("mapdiff", (result, key) => result.delete(key)),
  },
  {
    name: "mapselect",
    class: "collections",
    arity: [1, Infinity],
    help: "A map with only some of its keys, in the order it had them. The keys follow one by one, or in arrays.",
    examples: [['mapselect({"a": 1, "b": 2, "c": 3}, "c", "a")', '{"a": 1, "c": 3}']],
    call: picker("mapselect", true),
  },
  {
    name: "mapexcept",
    class: "collections",
    arity: [1, Infinity],
    help: "A map without some of its keys. The keys follow one by one, or in arrays.",
    examples: [['mapexcept({"a": 1, "b": 2, "c": 3}, ["a", "c"])', '{"b": 2}']],
    call: picker("mapexcept", false),
  },
];
