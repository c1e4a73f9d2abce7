import { isFloat, isInt, isNumeric, toDouble } from "../../values/numbers.js";
import { isMissing } from "../../values/operands.js";
import { ErrorValue, typeName, type Value } from "../../values/value.js";
import { describe, failure } from "../runtime/failures.js";
import type { FunctionDefinition } from "./definition.js";

interface Kind {
  /** What follows `is_` and `asserting_`. */
  readonly name: string;
  /** What follows "is" in a sentence. */
  readonly words: string;
  readonly test: (value: Value) => boolean;
  /** An expression for a value of this kind. */
  readonly sample: string;
  /** Its name in Miller 4. */
  readonly alias?: string;
}

const isBoolean = (value: Value): boolean => typeof value === "boolean";

const KINDS: readonly Kind[] = [
  {
    name: "absent",
    words: "absent, as a missing field or an unset variable is",
    test: (value) => value === undefined,
    sample: "@unset",
    alias: "isabsent",
  },
  {
    name: "present",
    words: "anything but absent",
    test: (value) => value !== undefined,
    sample: '""',
    alias: "ispresent",
  },
  {
    name: "empty",
    words: "the empty string",
    test: (value) => value === "",
    sample: '""',
    alias: "isempty",
  },
  {
    name: "not_empty",
    words: "neither absent nor the empty string",
    test: (value) => value !== undefined && value !== "",
    sample: "0",
    alias: "isnotempty",
  },
  { name: "null", words: "absent, empty or null", test: isMissing, sample: '""', alias: "isnull" },
  {
    name: "not_null",
    words: "none of absent, empty and null",
    test: (value) => !isMissing(value),
    sample: "0",
    alias: "isnotnull",
  },
  { name: "bool", words: "true or false", test: isBoolean, sample: "false" },
  { name: "boolean", words: "true or false", test: isBoolean, sample: "false" },
  { name: "int", words: "an int", test: isInt, sample: "7" },
  { name: "float", words: "a float", test: isFloat, sample: "7.0" },
  { name: "numeric", words: "an int or a float", test: isNumeric, sample: "0xff" },
  {
    name: "string",
    words: "a string, even an empty one",
    test: (value) => typeof value === "string",
    sample: '"7"',
  },
  { name: "bytes", words: "bytes", test: (value) => Buffer.isBuffer(value), sample: 'bytes("a")' },
  {
    name: "error",
    words: "an error",
    test: (value) => value instanceof ErrorValue,
    sample: '1 + "a"',
  },
  { name: "array", words: "an array", test: (value) => Array.isArray(value), sample: "[]" },
  {
    name: "not_array",
    words: "anything but an array",
    test: (value) => !Array.isArray(value),
    sample: "{}",
  },
  { name: "map", words: "a map", test: (value) => value instanceof Map, sample: "{}" },
  {
    name: "not_map",
    words: "anything but a map",
    test: (value) => !(value instanceof Map),
    sample: "[]",
  },
  {
    name: "empty_map",
    words: "a map without entries",
    test: (value) => value instanceof Map && value.size === 0,
    sample: "{}",
  },
  {
    name: "nonempty_map",
    words: "a map with entries",
    test: (value) => value instanceof Map && value.size > 0,
    sample: '{"a": 1}',
  },
];

function predicate({ name, words, test, sample, alias }: Kind): FunctionDefinition {
  return {
    name: `is_${name}`,
    aliases: alias === undefined ? [] : [alias],
    class: "typing",
    arity: 1,
    help: `Whether a value is ${words}.`,
    examples: [[`is_${name}(${sample})`, "true"]],
    call: test,
  };
}

function assertion({ name, words, test, sample }: Kind): FunctionDefinition {
  return {
    name: `asserting_${name}`,
    class: "typing",
    arity: 1,
    help: `Gives a value back if it is ${words}, and otherwise stops the job with an error.`,
    examples: [[`is_${name}(asserting_${name}(${sample}))`, "true"]],
    call(value) {
      if (test(value)) return value;
      throw failure(`asserting_${name}: the value must be ${words}, but is ${describe(value)}`);
    },
  };
}

export const typingFunctions: FunctionDefinition[] = [
  ...KINDS.map(predicate),
  ...KINDS.map(assertion),
  {
    name: "is_nan",
    class: "typing",
    arity: 1,
    help: "Whether a value is the float NaN, which `==` cannot tell, since NaN equals nothing.",
    examples: [["is_nan(0 / 0)", "true"]],
    call: (value) => isNumeric(value) && Number.isNaN(toDouble(value)),
  },
  {
    name: "typeof",
    class: "typing",
    arity: 1,
    help: "The name of a value's type: int, float, bool, string, empty, null, absent, bytes, map, array, funct or error.",
    examples: [["typeof(2.5)", '"float"']],
    call: (value) => (isBoolean(value) ? "bool" : typeName(value)),
  },
];
