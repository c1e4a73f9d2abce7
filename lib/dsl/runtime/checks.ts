// Declared types, conditions and calls, checked as the program runs.
import { isFloat, isInt, isNumeric } from "../../values/numbers.js";
import { stringOf } from "../../text/text-edits.js";
import { ErrorValue, FunctionValue, type Value } from "../../values/value.js";
import { describeArity } from "../resolver/function-table.js";
import { describe, failure } from "./failures.js";

/** `any` takes every value, and so has no test. */
const TYPE_TESTS: Partial<Record<string, (value: Value) => boolean>> = {
  arr: Array.isArray,
  bool: (value) => typeof value === "boolean",
  float: isFloat,
  funct: (value) => value instanceof FunctionValue,
  int: isInt,
  map: (value) => value instanceof Map,
  num: isNumeric,
  str: (value) => stringOf(value) !== undefined,
  var: (value) => value !== undefined && !(value instanceof ErrorValue),
};

/** A function that passes values of a declared type through, if the type restricts them. */
export function typeGate(type = "any", subject: string): ((value: Value) => Value) | undefined {
  const fits = TYPE_TESTS[type];
  if (!fits) return undefined;
  return (value) => {
    if (!fits(value)) throw failure(`${subject} must be ${type}, not ${describe(value)}`);
    return value;
  };
}

/** Whether a condition holds. One that is absent does not. */
export function holds(condition: Value): boolean {
  if (typeof condition === "boolean") return condition;
  if (condition === undefined) return false;
  throw failure(`the condition must be true or false, not ${describe(condition)}`);
}

export function callValue(name: string, callee: Value, ...args: Value[]): Value {
  if (!(callee instanceof FunctionValue)) {
    throw failure(`${name} must be a function, not ${describe(callee)}`);
  }
  if (callee.arity !== undefined && callee.arity !== args.length) {
    throw failure(`${name} takes ${describeArity(callee.arity)}, not ${args.length}`);
  }
  return callee.call(...args);
}

export function panic(): never {
  throw failure("%%%panic%%% was evaluated");
}
