import {
  equal,
  greater,
  greaterOrEqual,
  less,
  lessOrEqual,
  notEqual,
  threeWay,
} from "../../values/comparison.js";
import { refuse } from "../../values/operands.js";
import { ErrorValue, type Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

/** `&&` or `||`. The left operand settles it if it is `decisive`; the compiler then skips the right. */
function connective(operator: string, decisive: boolean): Implementation {
  return (a, b) => {
    if (a === decisive) return a;
    if (a instanceof ErrorValue) return a;
    if (b === undefined || (a === undefined && b === "")) return undefined;
    const defersToRight = typeof a === "boolean" || a === undefined || a === "";
    return defersToRight && typeof b === "boolean" ? b : refuse(operator, a, b);
  };
}

function exclusiveOr(a: Value, b: Value): Value {
  if (!isBooleanOrAbsent(a) || !isBooleanOrAbsent(b)) return refuse("^^", a, b);
  return a === undefined || b === undefined ? (a ?? b) : a !== b;
}

function not(value: Value): Value {
  if (!isBooleanOrAbsent(value)) return refuse("!", value);
  return value === undefined ? value : !value;
}

function isBooleanOrAbsent(value: Value): value is boolean | undefined {
  return typeof value === "boolean" || value === undefined;
}

function choose(condition: Value, ifTrue: Value, ifFalse: Value): Value {
  if (typeof condition !== "boolean") return refuse("?:", condition);
  return condition ? ifTrue : ifFalse;
}

export const booleanFunctions: FunctionDefinition[] = [
  {
    name: "==",
    class: "boolean",
    arity: 2,
    help: "Whether two values are equal. A number and a string are compared as text, and collections by their contents.",
    examples: [
      ["1 == 1.0", "true"],
      ["[1, 2] == [1, 3]", "false"],
    ],
    call: equal,
  },
  {
    name: "!=",
    class: "boolean",
    arity: 2,
    help: "Whether two values differ, by the rules of `==`.",
    examples: [['"a" != "b"', "true"]],
    call: notEqual,
  },
  {
    name: "<",
    class: "boolean",
    arity: 2,
    help: "Whether the left value is less than the right. A number and a string are compared as text.",
    examples: [
      ["9 < 10", "true"],
      ['"9" < 10', "false"],
    ],
    call: less,
  },
  {
    name: "<=",
    class: "boolean",
    arity: 2,
    help: "Whether the left value is at most the right. A number and a string are compared as text.",
    examples: [["2 <= 2", "true"]],
    call: lessOrEqual,
  },
  {
    name: ">",
    class: "boolean",
    arity: 2,
    help: "Whether the left value is greater than the right. A number and a string are compared as text.",
    examples: [['"pear" > "fig"', "true"]],
    call: greater,
  },
  {
    name: ">=",
    class: "boolean",
    arity: 2,
    help: "Whether the left value is at least the right. A number and a string are compared as text.",
    examples: [["1.5 >= 2", "false"]],
    call: greaterOrEqual,
  },
  {
    name: "<=>",
    class: "boolean",
    arity: 2,
    help: "Gives -1, 0 or 1 as the left value comes before, with or after the right. It suits the function of a `sort`.",
    examples: [["3 <=> 20", "-1"]],
    call: threeWay,
  },
  {
    name: "!",
    class: "boolean",
    arity: 1,
    help: "Turns true into false and false into true.",
    examples: [["!true", "false"]],
    call: not,
  },
  {
    name: "&&",
    class: "boolean",
    arity: 2,
    help: "Whether both are true. The right side is not evaluated if the left is false.",
    examples: [["true && false", "false"]],
    call: connective("&&", false),
  },
  {
    name: "||",
    class: "boolean",
    arity: 2,
    help: "Whether either is true. The right side is not evaluated if the left is true.",
    examples: [["false || true", "true"]],
    call: connective("||", true),
  },
  {
    name: "^^",
    class: "boolean",
    arity: 2,
    help: "Whether just one of the two is true.",
    examples: [["true ^^ true", "false"]],
    call: exclusiveOr,
  },
  {
    name: "?:",
    class: "boolean",
    arity: 3,
    help: "`c ? a : b` is `a` if `c` is true and `b` if it is false. Only that side is evaluated.",
    examples: [['1 < 2 ? "yes" : "no"', '"yes"']],
    call: choose,
  },
  {
    name: "??",
    class: "boolean",
    arity: 2,
    help: "The left value, or the right if the left is absent.",
    examples: [["@unset ?? 4", "4"]],
    call: (a, b) => (a === undefined ? b : a),
  },
  {
    name: "???",
    class: "boolean",
    arity: 2,
    help: "The left value, or the right if the left is absent or empty.",
    examples: [['"" ??? 4', "4"]],
    call: (a, b) => (a === undefined || a === "" ? b : a),
  },
];
