// Places in the text of a program, and errors that show them.
import {
  type ErrorCode,
  type ErrorDetails,
  MillraceError,
  type ProgramPosition,
} from "../../errors/millrace-error.js";
import { characterCount } from "../../text/text.js";

/** A program, or one of the pieces that it was given in. */
export interface ProgramText {
  readonly text: string;
  readonly file?: string;
}

export interface Place {
  readonly source: ProgramText;
  readonly offset: number;
}

/** How much of a long line is shown on either side of the caret. */
const SHOWN_AROUND = 60;

export function programError(
  code: ErrorCode,
  reason: string,
  place: Place,
  details: ErrorDetails = {},
): MillraceError {
  const program = positionOf(place);
  return new MillraceError(code, `${reason}${showPlace(place)}`, { ...details, program });
}

export function badProgram(reason: string, place: Place, hint?: string): MillraceError {
  return programError("BAD_PROGRAM", reason, place, { hint });
}

export function positionOf({ source, offset }: Place): ProgramPosition {
  const lines = source.text.slice(0, offset).split("\n");
  return { line: lines.length, column: characterCount(lines[lines.length - 1]) + 1 };
}

/** The end of a message: the position in words, the line, and a caret under it. */
export function showPlace(place: Place): string {
  const { text, file = "the program" } = place.source;
  const { offset } = place;
  const { line, column } = positionOf(place);
  const before = text.slice(Math.max(0, offset - SHOWN_AROUND), offset).replace(/^.*\n/s, "");
  const after = text.slice(offset, offset + SHOWN_AROUND).replace(/[\r\n].*/s, "");
  const margin = before.replace(/[^\t]/gu, " ");
  return `, at line ${line}, column ${column} of ${file}\n  ${before}${after}\n  ${margin}^`;
}
