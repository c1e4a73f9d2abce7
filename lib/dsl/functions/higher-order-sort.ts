import { excerpt } from "../../errors/millrace-error.js";
import { infer } from "../../values/inference.js";
import { collate, compareNaturally, compareText } from "../../values/ordering.js";
import { textOf } from "../../text/text.js";
import {
  type Collection,
  ErrorValue,
  isCollection,
  unusable,
  type Value,
} from "../../values/value.js";
import type { FunctionDefinition } from "./definition.js";
import { Callback, collectionLike, type Item, itemsOf } from "./higher-order-callback.js";

interface Comparison {
  /** What is compared in a value's place. It is worked out once for each. */
  readonly keyOf: (value: Value) => Value;
  readonly order: (a: Value, b: Value) => number;
}

const byText = (a: Value, b: Value): number => compareText(a as string, b as string);

const COMPARISONS: Readonly<Record<string, Comparison>> = {
  n: { keyOf: (value) => value, order: collate },
  f: { keyOf: textOf, order: byText },
  c: { keyOf: (value) => textOf(value).toLowerCase(), order: byText },
  t: { keyOf: textOf, order: (a, b) => compareNaturally(a as string, b as string) },
};

function sort(collection: Value, how: Value = ""): Value {
  if (!isCollection(collection)) return unusable("sort", collection);
  if (typeof how === "string") return sortByFlags(collection, how);
  const compare = new Callback("sort", how, collection, 2);
  return collectionLike(
    collection,
    itemsOf(collection).sort((a, b) => compare.number(a, b)),
  );
}

function sortByFlags(collection: Collection, flags: string): Value {
  if (/[^nfctrv]/.test(flags)) {
    return new ErrorValue(`sort: the flags are n, f, c, t, r and v, not ${excerpt(flags)}`);
  }
  const letter = flags.match(/[nfct]/g)?.at(-1) ?? "n";
  const { keyOf, order } = COMPARISONS[letter];
  const isByKey = collection instanceof Map && !flags.includes("v");
  const sortKeyOf = (item: Item): Value => {
    if (!isByKey) return keyOf(item.at(-1));
    // Keys are all strings, but 9 belongs before 10.
    return keyOf(letter === "n" ? infer(item[0] as string) : item[0]);
  };
  const direction = flags.includes("r") ? -1 : 1;
  const keyed = itemsOf(collection).map((item) => ({ item, key: sortKeyOf(item) }));
  keyed.sort((a, b) => direction * order(a.key, b.key));
  return collectionLike(
    collection,
    keyed.map(({ item }) => item),
  );
}

export const sortFunctions: FunctionDefinition[] = [
  {
    name: "sort",
    class: "higher-order-functions",
    arity: [1, 2],
    help: "A sorted copy of an array, or of a map by its keys: numbers first, then text. Equal items keep their order. The second argument may hold flags: n for that default, f for text order, c for text in any case, t for natural order, r to reverse, and v to sort a map by its values. Or it is a function of two elements, or of two keys each followed by its value, that returns a negative number if the first comes first, a positive one if it comes last, and 0 for a tie.",
    examples: [
      ['sort(["b", 10, "a", 9])', '[9, 10, "a", "b"]'],
      ['sort({"x": 1, "y": 2}, "vr")', '{"y": 2, "x": 1}'],
      ["sort([1, 3, 2], func(a, b) { return b <=> a })", "[3, 2, 1]"],
    ],
    call: sort,
  },
];
