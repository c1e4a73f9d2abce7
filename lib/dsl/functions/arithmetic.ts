import { add, divide, multiply, subtract } from "../../values/arithmetic.js";
import type { FunctionDefinition } from "./definition.js";

export const arithmeticFunctions: FunctionDefinition[] = [
  {
    name: "+",
    class: "arithmetic",
    arity: 2,
    help: "Adds. A sum of ints that overflows 64 bits is a float.",
    examples: [["2 + 3", "5"]],
    call: add,
  },
  {
    name: "-",
    class: "arithmetic",
    arity: 2,
    help: "Subtracts. A difference of ints that overflows 64 bits is a float.",
    examples: [["2 - 3", "-1"]],
    call: subtract,
  },
  {
    name: "*",
    class: "arithmetic",
    arity: 2,
    help: "Multiplies. A product of ints that overflows 64 bits is a float.",
    examples: [["2 * 3", "6"]],
    call: multiply,
  },
  {
    name: "/",
    class: "arithmetic",
    arity: 2,
    help: "Divides. A quotient of ints is an int if it is exact, and a float otherwise.",
    examples: [["7 / 2", "3.5"]],
    call: divide,
  },
];
