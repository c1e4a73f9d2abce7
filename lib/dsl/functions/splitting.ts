import { infer } from "../../values/inference.js";
import { refuse } from "../../values/operands.js";
import { textOf } from "../../text/text.js";
import { stringOf } from "../../text/text-edits.js";
import { type Collection, isCollection, type Value, type ValueMap } from "../../values/value.js";
import { plainText, withFloatFormat } from "./arguments.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

type Read = (piece: string) => Value;

const verbatim: Read = (piece) => piece;

/** Unlike in a file, `true` and `false` become booleans here. */
const inferred: Read = (piece) =>
  piece === "true" || piece === "false" ? piece === "true" : infer(piece);

/** An empty text has no pieces, and an empty separator parts all characters. */
function split(text: string, separator: string): string[] {
  return separator === "" || text === "" ? Array.from(text) : text.split(separator);
}

function splitting(name: string, collect: (pieces: string[]) => Value): Implementation {
  return (value, by) => {
    if (value === undefined) return value;
    const text = plainText(value);
    const separator = stringOf(by);
    if (text === undefined || separator === undefined) return refuse(name, value, by);
    return collect(split(text, separator));
  };
}

function toArray(name: string, read: Read): Implementation {
  return splitting(name, (pieces) => pieces.map(read));
}

function toNumberedMap(name: string, read: Read): Implementation {
  return splitting(
    name,
    (pieces) => new Map(pieces.map((piece, index) => [String(index + 1), read(piece)])),
  );
}

function toKeyedMap(name: string, read: Read): Implementation {
  const toPairs = toArray(name, verbatim);
  return (value, within, between) => {
    const pairs = toPairs(value, between);
    if (!Array.isArray(pairs)) return pairs;
    const separator = stringOf(within);
    if (!separator) return refuse(name, value, within, between);
    const map: ValueMap = new Map();
    for (const [index, pair] of pairs.map(textOf).entries()) {
      const at = pair.indexOf(separator);
      if (at < 0) map.set(String(index + 1), read(pair));
      else map.set(pair.slice(0, at), read(pair.slice(at + separator.length)));
    }
    return map;
  };
}

function keysOf(collection: Collection): string[] {
  if (collection instanceof Map) return Array.from(collection.keys());
  return collection.map((_, index) => String(index + 1));
}

function textsOf(collection: Collection): string[] {
  return Array.from(collection.values(), textOf);
}

function joining(name: string, partsOf: (collection: Collection) => string[]): Implementation {
  return (collection, by) => {
    const separator = stringOf(by);
    if (!isCollection(collection) || separator === undefined) return refuse(name, collection, by);
    return partsOf(collection).join(separator);
  };
}

function joinPairs(collection: Value, within: Value, between: Value): Value {
  const inner = stringOf(within);
  const outer = stringOf(between);
  if (!isCollection(collection) || inner === undefined || outer === undefined) {
    return refuse("joinkv", collection, within, between);
  }
  const texts = textsOf(collection);
  return keysOf(collection)
    .map((key, index) => key + inner + texts[index])
    .join(outer);
}

export const splittingFunctions: FunctionDefinition[] = [
  {
    name: "splita",
    class: "conversion",
    arity: 2,
    help: "Splits text at a separator into an array, with numbers and booleans inferred.",
    examples: [['splita("7;up;2.5", ";")', '[7, "up", 2.5]']],
    call: toArray("splita", inferred),
  },
  {
    name: "splitax",
    class: "conversion",
    arity: 2,
    help: "Splits text at a separator into an array of strings.",
    examples: [['splitax("7;up", ";")', '["7", "up"]']],
    call: toArray("splitax", verbatim),
  },
  {
    name: "splitnv",
    class: "conversion",
    arity: 2,
    help: "Splits text at a separator into a map with the keys 1, 2 and so on, with numbers and booleans inferred.",
    examples: [['splitnv("7;up", ";")', '{"1": 7, "2": "up"}']],
    call: toNumberedMap("splitnv", inferred),
  },
  {
    name: "splitnvx",
    class: "conversion",
    arity: 2,
    help: "Like `splitnv`, but all values are strings.",
    examples: [['splitnvx("7;up", ";")', '{"1": "7", "2": "up"}']],
    call: toNumberedMap("splitnvx", verbatim),
  },
  {
    name: "splitkv",
    class: "conversion",
    arity: 3,
    help: '`splitkv(s, "=", ",")` splits pairs into a map, with numbers and booleans inferred. A piece without a key gets its position for one.',
    examples: [['splitkv("w:3;h:4;flat", ":", ";")', '{"w": 3, "h": 4, "3": "flat"}']],
    call: toKeyedMap("splitkv", inferred),
  },
  {
    name: "splitkvx",
    class: "conversion",
    arity: 3,
    help: "Like `splitkv`, but all values are strings.",
    examples: [['splitkvx("w:3;h:4", ":", ";")', '{"w": "3", "h": "4"}']],
    call: toKeyedMap("splitkvx", verbatim),
  },
  {
    name: "joink",
    class: "conversion",
    arity: 2,
    help: "The keys of a map, or the positions of an array, with a separator between them.",
    examples: [['joink({"w": 3, "h": 4}, "x")', '"wxh"']],
    call: joining("joink", keysOf),
  },
  {
    name: "joinv",
    class: "conversion",
    arity: 2,
    help: "The values of a map or an array, with a separator between them.",
    examples: [['joinv({"w": 3, "h": 4}, "x")', '"3x4"']],
    create: (context) => withFloatFormat(context, joining("joinv", textsOf)),
  },
  {
    name: "joinkv",
    class: "conversion",
    arity: 3,
    help: '`joinkv(c, "=", ",")` writes a map or an array as pairs: the first separator goes inside a pair, the second between pairs.',
    examples: [['joinkv({"w": 3, "h": 4}, ":", ";")', '"w:3;h:4"']],
    create: (context) => withFloatFormat(context, joinPairs),
  },
];
