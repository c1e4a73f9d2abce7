// Timestamps in the manner of ISO 8601.
import { type CivilTime, civilTimeOf, instantShowing } from "./calendar.js";
import { fractionText, nanosOf, OFFSET_PATTERN, offsetOf, padded, twoDigits } from "./digits.js";
import { type Instant, plusSeconds } from "./instant.js";

/** A time as text gave it. */
export interface Timestamp {
  /** The instant at which a clock on UTC shows the same. */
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

const DATE = String.raw`(-?\d{4,12})-(\d\d?)-(\d\d?)`;
const CLOCK = String.raw`(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?)?`;
const TIMESTAMP = new RegExp(`^${DATE}(?:[T ]${CLOCK} ?(${OFFSET_PATTERN})?|(Z))?$`);

/** Reads `2001-02-03T04:05:06.7Z`. The offset, and the clock or its end, may be left out. */
export function parseIso(text: string): IsoTimestamp | undefined {
  const parts: (string | undefined)[] | null = TIMESTAMP.exec(text);
  if (!parts) return undefined;
  const [, year, month, day, hour, minute, second, fraction, offsetAfterClock, offsetAfterDate] =
    parts;
  const wall = instantShowing({
    year: Number(year),
    month: Number(month),
    day: Number(day),
    hour: Number(hour ?? 0),
    minute: Number(minute ?? 0),
    second: Number(second ?? 0),
    nanos: fraction === undefined ? 0 : nanosOf(fraction),
  });
  if (!wall) return undefined;
  const offset = offsetAfterClock ?? offsetAfterDate;
  return {
    wall,
    offset: offset === undefined ? undefined : offsetOf(offset),
    hasClock: hour !== undefined,
    decimals: fraction?.length ?? 0,
  };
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
