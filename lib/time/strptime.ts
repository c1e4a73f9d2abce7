import { excerpt } from "../errors/millrace-error.js";
import { ErrorValue } from "../values/value.js";
import {
  type CivilTime,
  civilTimeOf,
  dayNumber,
  instantShowing,
  MONTH_NAMES,
  WEEKDAY_NAMES,
} from "./calendar.js";
import { offsetOf } from "./digits.js";
import { type Piece, piecesOf, SHORTHANDS } from "./directives.js";
import { instantAt } from "./instant.js";
import type { Timestamp } from "./iso.js";
import { TimeCursor } from "./time-cursor.js";

/** Gives nothing for text that does not fit the format, or a time that does not exist. */
export type TimeParser = (text: string) => Timestamp | undefined;

/**
 * The parts of a time that have been read so far. Those that the format lacks stay as in 1970-01-01
 * 00:00:00.
 */
class Parts implements CivilTime {
  year = 1970;
  month = 1;
  day = 1;
  hour = 0;
  minute = 0;
  second = 0;
  nanos = 0;
  dayOfYear: number | undefined = undefined;
  isAfternoon: boolean | undefined = undefined;
  offset: number | undefined = undefined;
  abbreviation: string | undefined = undefined;
}

type Reader = (cursor: TimeCursor, parts: Parts) => unknown;

const inLowerCase = (names: string[], length?: number): string[] =>
  names.map((name) => name.slice(0, length).toLowerCase());

const MONTHS = inLowerCase(MONTH_NAMES);
const SHORT_MONTHS = inLowerCase(MONTH_NAMES, 3);
const WEEKDAYS = inLowerCase(WEEKDAY_NAMES);
const SHORT_WEEKDAYS = inLowerCase(WEEKDAY_NAMES, 3);
const ABBREVIATION_OR_OFFSET = /^(?:[A-Z][A-Za-z]{2,4}|Z|[-+](?:[01]\d|2[0-3])(?:[0-5]\d)?)/;
/** Two-digit years from this one on are in the twentieth century. */
const FIRST_OLD_YEAR = 69;

const READERS: Readonly<Partial<Record<string, Reader>>> = {
  "%A": (cursor) => cursor.oneOf(WEEKDAYS),
  "%a": (cursor) => cursor.oneOf(SHORT_WEEKDAYS),
  "%B": (cursor, parts) => (parts.month = cursor.oneOf(MONTHS) + 1),
  "%b": (cursor, parts) => (parts.month = cursor.oneOf(SHORT_MONTHS) + 1),
  "%d": (cursor, parts) => (parts.day = cursor.number(1, 2)),
  "%e": (cursor, parts) => (parts.day = spacePadded(cursor)),
  "%f": (cursor, parts) => (parts.nanos = cursor.decimals()),
  "%H": (cursor, parts) => (parts.hour = cursor.number(1, 2)),
  "%I": readTwelveHour,
  "%j": (cursor, parts) => (parts.dayOfYear = cursor.number(3, 3)),
  "%k": (cursor, parts) => (parts.hour = spacePadded(cursor)),
  "%l"(cursor, parts) {
    cursor.skip(" ");
    readTwelveHour(cursor, parts);
  },
  "%M": (cursor, parts) => (parts.minute = cursor.number(2, 2)),
  "%m": (cursor, parts) => (parts.month = cursor.number(1, 2)),
  "%N": (cursor, parts) => (parts.nanos = cursor.number(9, 9)),
  "%p": (cursor, parts) => (parts.isAfternoon = cursor.oneOf(["am", "pm"]) === 1),
  "%S": (cursor, parts) => (parts.second = cursor.number(2, 2)),
  "%s": readEpochSeconds,
  "%Y": (cursor, parts) => (parts.year = cursor.number(4, 4)),
  "%y"(cursor, parts) {
    const year = cursor.number(2, 2);
    parts.year = year + (year < FIRST_OLD_YEAR ? 2000 : 1900);
  },
  "%Z": readZone,
  "%z": (cursor, parts) => (parts.offset = cursor.offset()),
};

export function compileStrptime(format: string): TimeParser | ErrorValue {
  const pieces = piecesOf(format, SHORTHANDS);
  const readers: Reader[] = [];
  for (const [index, piece] of pieces.entries()) {
    const reader = readerOf(piece, pieces.at(index + 1));
    if (!reader) return new ErrorValue(`a time cannot be parsed with ${excerpt(piece.text)}`);
    readers.push(reader);
  }
  return (text) => {
    const cursor = new TimeCursor(text);
    const parts = new Parts();
    for (const read of readers) read(cursor, parts);
    return cursor.fits && cursor.isAtEnd ? timestampOf(parts) : undefined;
  };
}

function readerOf({ text, isDirective }: Piece, next: Piece | undefined): Reader | undefined {
  if (!isDirective) {
    return (cursor) => {
      cursor.require(cursor.skip(text));
    };
  }
  // As in Miller, a plain %S at the end of the format takes no fraction.
  const takesFraction = text === "%S" ? next && !next.text.startsWith(".") : /^%[1-9]/.test(text);
  return takesFraction ? readFractionalSecond : READERS[text];
}

function readFractionalSecond(cursor: TimeCursor, parts: Parts): void {
  parts.second = cursor.number(2, 2);
  parts.nanos = cursor.fraction();
}

/** A zone without letters is written as its offset, such as `-03`. */
function readZone(cursor: TimeCursor, parts: Parts): void {
  const name = cursor.match(ABBREVIATION_OR_OFFSET);
  if (/^(?:[-+]|Z$)/.test(name)) parts.offset = offsetOf(name);
  else parts.abbreviation = name;
}

function readTwelveHour(cursor: TimeCursor, parts: Parts): void {
  parts.hour = cursor.number(1, 2);
  cursor.require(parts.hour <= 12);
}

function readEpochSeconds(cursor: TimeCursor, parts: Parts): void {
  const sign = cursor.skip("-") ? -1 : 1;
  const instant = instantAt(0, sign * cursor.number(1, 15), sign * cursor.fraction());
  Object.assign(parts, civilTimeOf(instant), { offset: 0 });
}

function spacePadded(cursor: TimeCursor): number {
  cursor.skip(" ");
  return cursor.number(1, 2);
}

function timestampOf(parts: Parts): Timestamp | undefined {
  const { year, dayOfYear, isAfternoon, offset, abbreviation } = parts;
  if (isAfternoon !== undefined && parts.hour <= 12) {
    parts.hour = (parts.hour % 12) + (isAfternoon ? 12 : 0);
  }
  if (dayOfYear !== undefined) {
    const date = civilTimeOf(instantAt(dayNumber(year, 1, dayOfYear), 0, 0));
    if (date.year !== year) return undefined;
    parts.month = date.month;
    parts.day = date.day;
  }
  const wall = instantShowing(parts);
  return wall && { wall, offset, abbreviation };
}
