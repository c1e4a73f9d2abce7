// Errors and warnings as data, and back.
import { MillraceError } from "../errors/millrace-error.js";
import type { Report } from "./task.js";

export function toReport(error: MillraceError): Report {
  const { code, reason, file, line, field, text, program, hint } = error;
  return { code, reason, file, line, field, text, program, hint };
}

/** Where the part of a report stands: the name of its file, and what to add to its lines. */
export interface ReportPlace {
  readonly file: string;
  readonly line: number;
}

export function fromReport(
  { code, reason, ...details }: Report,
  place: ReportPlace,
  Kind: typeof MillraceError = MillraceError,
): MillraceError {
  // A line of another file, such as the left file of join, is right as it is.
  const shift = details.file === place.file ? place.line : 0;
  const line = details.line === undefined ? undefined : details.line + shift;
  return new Kind(code, reason, { ...details, line });
}
