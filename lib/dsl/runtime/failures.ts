import { excerpt, MillraceError } from "../../errors/millrace-error.js";
import { isNumeric } from "../../values/numbers.js";
import { isMissing } from "../../values/operands.js";
import { textOf } from "../../text/text.js";
import { ErrorValue, typeName, type Value } from "../../values/value.js";
import { type Place, programError } from "../syntax/place.js";

/** Stops the job. The place in the program is filled in on the way out. */
export function failure(reason: string): MillraceError {
  return new MillraceError("PROGRAM_FAILED", reason);
}

/** A value in words, to end a sentence such as "it must be a map, not ...". */
export function describe(value: Value): string {
  if (value instanceof ErrorValue) return `an error (${value.reason})`;
  if (value instanceof Map) return `a map of ${value.size}`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (isMissing(value)) return typeName(value);
  const isShort = isNumeric(value) || typeof value === "boolean";
  return `the ${typeName(value)} ${isShort ? textOf(value) : excerpt(textOf(value))}`;
}

/** The same error with a position in the program, unless it has one already. */
export function placeFailure(thrown: unknown, place: Place): unknown {
  const error = asLimitError(thrown);
  if (!(error instanceof MillraceError) || error.program) return error;
  const { code, reason, file, line, field, text, hint, cause } = error;
  return programError(code, reason, place, { file, line, field, text, hint, cause });
}

/** Runs an action, and gives any error that it throws this place in the program. */
export function placed<Result>(place: Place, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw placeFailure(error, place);
  }
}

/** V8 throws a `RangeError` when the stack is full, or a string, array or map cannot grow. */
function asLimitError(error: unknown): unknown {
  if (!(error instanceof RangeError)) return error;
  const reason = error.message.includes("call stack")
    ? "calls are nested too deep, perhaps by endless recursion"
    : `a value has grown too large (${error.message})`;
  return new MillraceError("LIMIT_EXCEEDED", reason);
}
