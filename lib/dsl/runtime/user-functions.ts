// JavaScript functions that a program can call.
import { types } from "node:util";
import { messageOf, MillraceError } from "../../errors/millrace-error.js";
import { fromPlainValue, toPlainValue } from "../../records/plain-values.js";
import type { FunctionDefinition } from "../functions/definition.js";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- callers know their data, and may leave parameters unannotated
export type UserFunction = (...args: any[]) => unknown;

export function defineUserFunction(name: string, userFunction: UserFunction): FunctionDefinition {
  return {
    name,
    class: "system",
    arity: [0, Infinity],
    help: "A JavaScript function.",
    examples: [],
    call(...args) {
      const plain = args.map((value) => toPlainValue(value));
      return fromPlainValue(callUser(`the function ${name}`, userFunction, plain), false);
    },
  };
}

/** Calls a user's function, which must answer at once. What it throws becomes the `cause`. */
export function callUser(subject: string, userFunction: UserFunction, args: unknown[]): unknown {
  let result: unknown;
  try {
    result = userFunction(...args);
  } catch (cause) {
    throw new MillraceError("PROGRAM_FAILED", `${subject} failed: ${messageOf(cause)}`, { cause });
  }
  if (!types.isPromise(result)) return result;
  // The job fails either way; a rejection that nobody handles would also end the process.
  result.catch(() => undefined);
  throw new MillraceError("PROGRAM_FAILED", `${subject} returned a promise`, {
    hint: "Use map() for work that must be waited for.",
  });
}
