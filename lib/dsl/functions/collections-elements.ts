// Asking about the elements of maps and arrays, and building arrays.
import { equal } from "../../values/comparison.js";
import { collate } from "../../values/ordering.js";
import { stringOf } from "../../text/text-edits.js";
import { checkDepth, ErrorValue, isCollection, unusable, type Value } from "../../values/value.js";
import { keyOf, offsetOf } from "../runtime/indexing.js";
import type { FunctionDefinition } from "./definition.js";

function length(value: Value): number {
  if (value instanceof Map) return value.size;
  if (Array.isArray(value)) return value.length;
  return value === undefined || value instanceof ErrorValue ? 0 : 1;
}

function depthOf(value: Value, above = 0): number {
  if (!isCollection(value)) return 0;
  checkDepth(above);
  let deepest = 0;
  for (const inner of value.values()) deepest = Math.max(deepest, depthOf(inner, above + 1));
  return deepest + 1;
}

function leavesIn(value: Value, depth = 0): number {
  if (!isCollection(value)) return 1;
  checkDepth(depth);
  let leaves = 0;
  for (const inner of value.values()) leaves += leavesIn(inner, depth + 1);
  return leaves;
}

function hasKey(collection: Value, key: Value): Value {
  if (Array.isArray(collection)) return offsetOf(key, collection.length) >= 0;
  const text = keyOf(key);
  return collection instanceof Map && text !== undefined
    ? collection.has(text)
    : unusable("haskey", collection, key);
}

function hasValue(collection: Value, wanted: Value): Value {
  if (!isCollection(collection)) return unusable("hasvalue", collection);
  const text = stringOf(wanted);
  for (const value of collection.values()) {
    if (text !== undefined && stringOf(value) === text) return true;
    // `==` alone would take the number 7 for the text "7".
    if (collate(value, wanted) === 0 && equal(value, wanted) === true) return true;
  }
  return false;
}

function keysOf(collection: Value): Value {
  if (collection instanceof Map) return [...collection.keys()];
  if (Array.isArray(collection)) return collection.map((_, index) => index + 1);
  return unusable("get_keys", collection);
}

function append(array: Value, value: Value): Value {
  if (!Array.isArray(array)) return unusable("append", array);
  return value === undefined ? array : array.concat([value]);
}

export const elementFunctions: FunctionDefinition[] = [
  {
    name: "length",
    class: "collections",
    arity: 1,
    help: "The number of entries in a map or an array. It is 0 for absent and for an error, and 1 for anything else.",
    examples: [
      ["length([4, [5, 6]])", "2"],
      ['length("hello")', "1"],
    ],
    call: length,
  },
  {
    name: "depth",
    class: "collections",
    arity: 1,
    help: "How many levels of maps and arrays a value has; a scalar has none.",
    examples: [['depth({"a": [1, 2]})', "2"]],
    call: (value) => (value === undefined ? undefined : depthOf(value)),
  },
  {
    name: "leafcount",
    class: "collections",
    arity: 1,
    help: "The number of scalars in a value, at any depth.",
    examples: [['leafcount({"a": [1, 2], "b": 3})', "3"]],
    call: (value) => (value === undefined ? undefined : leavesIn(value)),
  },
  {
    name: "haskey",
    class: "collections",
    arity: 2,
    help: "Whether a map has a key, or an array has an index. Indexes count from 1, or back from -1.",
    examples: [
      ['haskey({"a": 1}, "b")', "false"],
      ["haskey([7, 8], -2)", "true"],
    ],
    call: hasKey,
  },
  {
    name: "hasvalue",
    class: "collections",
    arity: 2,
    help: "Whether a value is among those of a map or an array. A number is never the same as a string.",
    examples: [
      ['hasvalue({"a": 1}, 1)', "true"],
      ['hasvalue([7, 8], "7")', "false"],
    ],
    call: hasValue,
  },
  {
    name: "get_keys",
    class: "collections",
    arity: 1,
    help: "The keys of a map, or the indexes of an array, as an array.",
    examples: [
      ['get_keys({"a": 1, "b": 2})', '["a", "b"]'],
      ["get_keys([7, 8])", "[1, 2]"],
    ],
    call: keysOf,
  },
  {
    name: "get_values",
    class: "collections",
    arity: 1,
    help: "The values of a map or an array, as an array.",
    examples: [['get_values({"a": 1, "b": 2})', "[1, 2]"]],
    call: (collection) =>
      isCollection(collection) ? [...collection.values()] : unusable("get_values", collection),
  },
  {
    name: "append",
    class: "collections",
    arity: 2,
    help: "An array with one more element at its end. Appending absent adds nothing.",
    examples: [["append([1, 2], [3])", "[1, 2, [3]]"]],
    call: append,
  },
  {
    name: "concat",
    class: "collections",
    arity: [0, Infinity],
    help: "One array of all the arguments, with arrays among them opened one level. Absent adds nothing.",
    examples: [["concat([1, 2], 3, [[4]])", "[1, 2, 3, [4]]"]],
    call: (...values) => values.filter((value) => value !== undefined).flat(),
  },
];
