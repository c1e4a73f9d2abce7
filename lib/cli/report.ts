// Writes warnings and failures to standard error.
import { UnknownWord } from "../command/unknown-word.js";
import type { MillraceError } from "../errors/millrace-error.js";
import { textToBytes } from "../text/utf8.js";

export function reportWarning(warning: MillraceError): void {
  process.stderr.write(textToBytes(`millrace: warning: ${warning.message}\n`));
}

export function reportFailure(error: MillraceError, asJson: boolean): void {
  const text = asJson
    ? JSON.stringify(failureAsData(error), null, 2)
    : `millrace: ${error.message}`;
  process.stderr.write(textToBytes(`${text}\n`));
}

/** The error as --errors-json shows it. The first five keys are those that Miller writes. */
function failureAsData(error: MillraceError): object {
  const { code, hint, file, line, field, text, program } = error;
  const unknown = error instanceof UnknownWord ? error : undefined;
  return {
    error: error.reason,
    kind: unknown ? `unknown-${unknown.kind}` : code.toLowerCase().replaceAll("_", "-"),
    token: unknown?.word,
    hint,
    did_you_mean: unknown?.suggestion === undefined ? undefined : [unknown.suggestion],
    code,
    file,
    line,
    field,
    text,
    program,
  };
}
