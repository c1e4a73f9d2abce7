import { isNumeric } from "../../values/numbers.js";
import { textOf } from "../../text/text.js";
import { type Collection, isCollection, unusable, type Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";
import { Callback, collectionLike, isPair, type Item, itemsOf } from "./higher-order-callback.js";

type Walk = (collection: Collection, callback: Callback, initial: Value) => Value;

/** A function of a collection and of a callback that takes `itemCount` items at a time. */
function walker(name: string, itemCount: number, walk: Walk): Implementation {
  return (collection, given, initial) =>
    isCollection(collection)
      ? walk(collection, new Callback(name, given, collection, itemCount), initial)
      : unusable(name, collection);
}

const apply: Walk = (collection, callback) =>
  collectionLike(
    collection,
    itemsOf(collection).map((item) => callback.item(item)),
  );

const select: Walk = (collection, callback) =>
  collectionLike(
    collection,
    itemsOf(collection).filter((item) => callback.boolean(item)),
  );

const any: Walk = (collection, callback) =>
  itemsOf(collection).some((item) => callback.boolean(item));

const every: Walk = (collection, callback) =>
  itemsOf(collection).every((item) => callback.boolean(item));

const reduce: Walk = (collection, callback) => {
  const items = itemsOf(collection);
  return items.length === 0 ? collection : accumulate(collection, items, callback);
};

const fold: Walk = (collection, callback, initial) => {
  const items = itemsOf(collection);
  if (items.length === 0) return initial;
  if (Array.isArray(collection)) return accumulate(collection, [[initial], ...items], callback);
  if (!isPair(initial)) throw callback.failure("for a map the start must be a map of one entry");
  return accumulate(collection, [...initial, ...items], callback);
};

function accumulate(collection: Collection, items: Item[], callback: Callback): Value {
  const result = items.reduce((sofar, item) => callback.item(sofar, item));
  return Array.isArray(collection) ? result[0] : collectionLike(collection, [result]);
}

const groupBy: Walk = (collection, callback) => {
  const groups = new Map<string, Item[]>();
  for (const item of itemsOf(collection)) {
    const key = callback.value(item);
    if (key === undefined) continue;
    if (key !== null && typeof key === "object" && !isNumeric(key)) {
      throw callback.wrongResult("a string, a number or a boolean", key);
    }
    const name = textOf(key);
    const group = groups.get(name);
    if (group) group.push(item);
    else groups.set(name, [item]);
  }
  return new Map(Array.from(groups, ([name, items]) => [name, collectionLike(collection, items)]));
};

export const higherOrderFunctions: FunctionDefinition[] = [
  {
    name: "apply",
    class: "higher-order-functions",
    arity: 2,
    help: "A collection of what a function makes of each item. For an array it takes an element and returns one; for a map it takes a key and a value, and returns a map of one entry.",
    examples: [
      ["apply([1, 2], func(e) { return e * 10 })", "[10, 20]"],
      ['apply({"a": 1}, func(k, v) { return {k . k: v + 1} })', '{"aa": 2}'],
    ],
    call: walker("apply", 1, apply),
  },
  {
    name: "select",
    class: "higher-order-functions",
    arity: 2,
    help: "The items of a collection for which a function returns true. It takes an element of an array, or a key and a value of a map.",
    examples: [
      ["select([1, 2, 3], func(e) { return e != 2 })", "[1, 3]"],
      ['select({"a": 1, "b": 2}, func(k, v) { return v > 1 })', '{"b": 2}'],
    ],
    call: walker("select", 1, select),
  },
  {
    name: "any",
    class: "higher-order-functions",
    arity: 2,
    help: "Whether a function returns true for some item. It takes an element of an array, or a key and a value of a map.",
    examples: [["any([1, 2], func(e) { return e > 1 })", "true"]],
    call: walker("any", 1, any),
  },
  {
    name: "every",
    class: "higher-order-functions",
    arity: 2,
    help: "Whether a function returns true for all items. It takes an element of an array, or a key and a value of a map.",
    examples: [["every([1, 2], func(e) { return e > 1 })", "false"]],
    call: walker("every", 1, every),
  },
  {
    name: "reduce",
    class: "higher-order-functions",
    arity: 2,
    help: "Combines the items of a collection into one, starting from the first. For an array the function takes the result so far and an element. For a map it takes the key and value so far and the next key and value, and returns a map of one entry. An empty collection stays as it is.",
    examples: [
      ["reduce([2, 3, 4], func(sofar, e) { return sofar * e })", "24"],
      ['reduce({"a": 1, "b": 2}, func(sk, sv, k, v) { return {"sum": sv + v} })', '{"sum": 3}'],
    ],
    call: walker("reduce", 2, reduce),
  },
  {
    name: "fold",
    class: "higher-order-functions",
    arity: 3,
    help: "Like `reduce`, but starts from the third argument, which for a map is a map of one entry.",
    examples: [["fold([2, 3, 4], func(sofar, e) { return sofar + e }, 100)", "109"]],
    call: walker("fold", 2, fold),
  },
  {
    name: "group_by",
    class: "higher-order-functions",
    arity: 2,
    isExtension: true,
    help: "Splits a collection into a map of smaller ones, under the keys that a function returns, in first-seen order. It takes an element of an array, or a key and a value of a map. An item for which it returns absent is left out.",
    examples: [["group_by([1, 2, 3], func(e) { return e % 2 })", '{"1": [1, 3], "0": [2]}']],
    call: walker("group_by", 1, groupBy),
  },
];
