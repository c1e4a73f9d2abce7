import { MillraceError } from "../../errors/millrace-error.js";
import { type Place, programError } from "../syntax/place.js";

/** Stops the job. The place in the program is filled in on the way out. */
export function failure(reason: string): MillraceError {
  return new MillraceError("PROGRAM_FAILED", reason);
}

/** The same error, placed in the program unless it already has a place there. */
export function placeFailure(thrown: unknown, place: Place): unknown {
  const error = asLimitError(thrown);
  if (!(error instanceof MillraceError) || error.program) return error;
  const { code, reason, file, line, field, text, hint, cause } = error;
  return programError(code, reason, place, { file, line, field, text, hint, cause });
}

/** Does something at a place in the program, for the sake of its errors. */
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
