// Between nested values and their flat forms: maps with paths for keys, and JSON text.
import { excerpt } from "../../errors/millrace-error.js";
import { flattenValue, hasArrayKeys, unflattenEntries } from "../../values/flatten.js";
import { JsonSyntaxError, parseJson } from "../../text/json-parser.js";
import { jsonText } from "../../text/json-text.js";
import { isNumeric } from "../../values/numbers.js";
import { textOf } from "../../text/text.js";
import { stringOf } from "../../text/text-edits.js";
import {
  checkDepth,
  ErrorValue,
  isCollection,
  isEmpty,
  unusable,
  type Value,
  type ValueMap,
} from "../../values/value.js";
import type { FunctionDefinition } from "./definition.js";

function flatten(givenPrefix: Value, givenSeparator: Value, value: Value): Value {
  if (!isCollection(value)) return value;
  const prefix = stringOf(givenPrefix);
  const separator = stringOf(givenSeparator);
  if (prefix === undefined || !separator) return unusable("flatten", givenPrefix, givenSeparator);
  const flat: ValueMap = new Map();
  const put = (path: string, leaf: Value): void => {
    flat.set(path, leaf);
  };
  if (prefix !== "") {
    flattenValue(prefix, value, separator, put);
    return flat;
  }
  for (const [key, inner] of value.entries()) {
    flattenValue(typeof key === "number" ? `${key + 1}` : key, inner, separator, put);
  }
  return flat;
}

function unflatten(map: Value, givenSeparator: Value): Value {
  const separator = stringOf(givenSeparator);
  if (!separator) return unusable("unflatten", map, givenSeparator);
  return map instanceof Map ? unflattenEntries(map, separator) : map;
}

function arrayify(value: Value, depth = 0): Value {
  if (!isCollection(value)) return value;
  checkDepth(depth);
  if (Array.isArray(value) || hasArrayKeys(value)) {
    return Array.from(value.values(), (inner) => arrayify(inner, depth + 1));
  }
  return new Map(Array.from(value, ([key, inner]) => [key, arrayify(inner, depth + 1)]));
}

function jsonParse(json: Value): Value {
  if (isEmpty(json)) return json;
  if (typeof json !== "string" && !isNumeric(json)) return unusable("json_parse", json);
  const text = textOf(json);
  try {
    return parseJson(text);
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    return new ErrorValue(
      `json_parse: ${error.message}, at character ${error.at + 1} of ${excerpt(text)}`,
    );
  }
}

function jsonStringify(value: Value, multiline: Value = false): Value {
  if (value === undefined) return unusable("json_stringify", value);
  if (typeof multiline !== "boolean") return unusable("json_stringify", value, multiline);
  return jsonText(value, { multiline });
}

export const nestingFunctions: FunctionDefinition[] = [
  {
    name: "flatten",
    class: "collections",
    arity: [2, 3],
    help: "A map of one level, whose keys are the paths to the scalars in a map or an array. It takes the collection and a separator; or a prefix, a separator and the collection. A scalar stays as it is.",
    examples: [
      ['flatten({"a": {"b": 1}, "c": [2]}, ".")', '{"a.b": 1, "c.1": 2}'],
      ['flatten("x", ":", [7, 8])', '{"x:1": 7, "x:2": 8}'],
    ],
    call: (...args) =>
      args.length === 2 ? flatten("", args[1], args[0]) : flatten(args[0], args[1], args[2]),
  },
  {
    name: "unflatten",
    class: "collections",
    arity: 2,
    help: "Nests a map by splitting its keys at a separator, which undoes `flatten`. Inner keys 1, 2, 3 and so on make an array.",
    examples: [['unflatten({"a.b": 1, "c.1": 2}, ".")', '{"a": {"b": 1}, "c": [2]}']],
    call: unflatten,
  },
  {
    name: "arrayify",
    class: "collections",
    arity: 1,
    help: "Turns each map whose keys are 1, 2, 3 and so on into an array, at any depth.",
    examples: [['arrayify({"a": {"1": 7, "2": 8}})', '{"a": [7, 8]}']],
    call: (value) => arrayify(value),
  },
  {
    name: "json_parse",
    class: "collections",
    arity: 1,
    help: "The value that a JSON text stands for. Empty text stays empty.",
    examples: [['json_parse("[1, true]")', "[1, true]"]],
    call: jsonParse,
  },
  {
    name: "json_stringify",
    class: "collections",
    arity: [1, 2],
    help: "A value as JSON text on one line, or on several if the second argument is true.",
    examples: [["json_stringify([1, true])", '"[1, true]"']],
    call: jsonStringify,
  },
];
