import { int, isInt, isNumeric, toBigInt } from "../../values/numbers.js";
import { refuse } from "../../values/operands.js";
import { ErrorValue, type Value } from "../../values/value.js";
import type { FunctionDefinition, Implementation } from "./definition.js";

function modular(
  name: string,
  operate: (a: bigint, b: bigint, modulus: bigint) => bigint | ErrorValue,
): Implementation {
  return (...operands: Value[]) => {
    for (const operand of operands) {
      if (operand === undefined || operand === null) return operand;
    }
    if (!operands.every(isNumeric) || !operands.every(isInt)) return refuse(name, ...operands);
    const [a, b, modulus] = operands.map(toBigInt);
    if (modulus === 0n) return new ErrorValue(`${name} cannot use the modulus 0`);
    const result = operate(a, b, modulus);
    return result instanceof ErrorValue ? result : int(((result % modulus) + modulus) % modulus);
  };
}

function modularPower(base: bigint, exponent: bigint, modulus: bigint): bigint | ErrorValue {
  if (exponent < 0n) return new ErrorValue("mexp cannot use a negative exponent");
  let product = 1n;
  let square = base;
  for (let bits = exponent; bits > 0n; bits >>= 1n) {
    if (bits & 1n) product = (product * square) % modulus;
    square = (square * square) % modulus;
  }
  return product;
}

export const modularFunctions: FunctionDefinition[] = [
  {
    name: "madd",
    class: "arithmetic",
    arity: 3,
    help: "`madd(a, b, m)` is `(a + b) % m` for ints, without overflow.",
    examples: [["madd(5, 3, 7)", "1"]],
    call: modular("madd", (a, b) => a + b),
  },
  {
    name: "msub",
    class: "arithmetic",
    arity: 3,
    help: "`msub(a, b, m)` is `(a - b) % m` for ints, without overflow.",
    examples: [["msub(5, 6, 7)", "6"]],
    call: modular("msub", (a, b) => a - b),
  },
  {
    name: "mmul",
    class: "arithmetic",
    arity: 3,
    help: "`mmul(a, b, m)` is `(a * b) % m` for ints, without overflow.",
    examples: [["mmul(3, 4, 5)", "2"]],
    call: modular("mmul", (a, b) => a * b),
  },
  {
    name: "mexp",
    class: "arithmetic",
    arity: 3,
    help: "`mexp(a, b, m)` is `(a ** b) % m` for ints, without overflow.",
    examples: [["mexp(2, 100, 7)", "2"]],
    call: modular("mexp", modularPower),
  },
];
