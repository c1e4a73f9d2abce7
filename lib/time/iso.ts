// Timestamps in the manner of ISO 8601.
import { type CivilTime, civilTimeOf, instantShowing } from "./calendar.js";
import { fractionText, nanosOf, padded, twoDigits } from "./digits.js";
import { type Instant, plusSeconds } from "./instant.js";
import { TimeCursor } from "./time-cursor.js";

/** A time as it was read from text, before any zone is applied. */
export interface Timestamp {
  /** The date and time as written, stored as if they were in UTC. */
  readonly wall: Instant;
  /** Seconds east of UTC, if the text tells. */
  readonly offset?: number;
  /** The zone's abbreviation, if the text has one. */
  readonly abbreviation?: string;
}

export interface IsoTimestamp extends Timestamp {
  readonly hasClock: boolean;
  /** How many digits follow the seconds. */
  readonly decimals: number;
}

/** Reads `2001-02-03T04:05:06.7Z`. The offset, and the clock or its end, may be left out. */
export function parseIso(text: string): IsoTimestamp | undefined {
  const cursor = new TimeCursor(text);
  const time = readDate(cursor);
  const hasClock = cursor.skip("T") || cursor.skip(" ");
  const decimals = hasClock ? readClock(cursor, time) : "";
  if (decimals !== "") time.nanos = nanosOf(decimals);
  if (hasClock) cursor.skip(" ");
  const offset = cursor.isAtEnd ? undefined : cursor.offset();
  cursor.require(hasClock || offset === undefined || text.endsWith("Z"));
  const wall = cursor.fits && cursor.isAtEnd ? instantShowing(time) : undefined;
  return wall && { wall, offset, hasClock, decimals: decimals.length };
}

function readDate(cursor: TimeCursor): CivilTime {
  const year = cursor.skip("-") ? -cursor.number(4, 12) : cursor.number(4, 12);
  cursor.require(cursor.skip("-"));
  const month = cursor.number(1, 2);
  cursor.require(cursor.skip("-"));
  return { year, month, day: cursor.number(1, 2), hour: 0, minute: 0, second: 0, nanos: 0 };
}

/** Sets the hour and what follows it, and gives the digits after the seconds. */
function readClock(cursor: TimeCursor, time: CivilTime): string {
  time.hour = cursor.number(1, 2);
  if (!cursor.skip(":")) return "";
  time.minute = cursor.number(1, 2);
  if (!cursor.skip(":")) return "";
  time.second = cursor.number(1, 2);
  return cursor.skip(".") || cursor.skip(",") ? cursor.digits() : "";
}

/** The instant of ISO text, which is in UTC unless it has an offset. */
export function instantOfIso(text: string): Instant | undefined {
  const timestamp = parseIso(text);
  return timestamp && plusSeconds(timestamp.wall, -(timestamp.offset ?? 0));
}

/** `2001-02-03T04:05:06Z` */
export function isoText(instant: Instant, decimals = 0): string {
  const time = civilTimeOf(instant);
  return `${datePart(time)}T${clockPart(time, decimals)}Z`;
}

/** `2001-02-03 04:05:06`, the form of local times. */
export function wallText(wall: Instant, decimals = 0): string {
  const time = civilTimeOf(wall);
  return `${datePart(time)} ${clockPart(time, decimals)}`;
}

/** `2001-02-03` */
export function dateText(wall: Instant): string {
  return datePart(civilTimeOf(wall));
}

function datePart({ year, month, day }: CivilTime): string {
  return `${padded(year, 4)}-${twoDigits(month)}-${twoDigits(day)}`;
}

function clockPart({ hour, minute, second, nanos }: CivilTime, decimals: number): string {
  const fraction = fractionText(nanos, decimals);
  return `${twoDigits(hour)}:${twoDigits(minute)}:${twoDigits(second)}${fraction}`;
}
