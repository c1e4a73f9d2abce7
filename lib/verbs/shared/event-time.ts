import { DAY } from "../../values/time/instant.js";
import { instantOfIso } from "../../values/time/iso.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import type { Value } from "../../values/value.js";

const PER_SECOND = { seconds: 1, milliseconds: 1e3, microseconds: 1e6, nanoseconds: 1e9 };

export type TimeUnit = keyof typeof PER_SECOND;

/** As seconds this is the year 5138, and as milliseconds 1973, so the size tells the unit. */
const SECONDS_LIMIT = 1e11;

/** The furthest that a `Date` reaches, in milliseconds. */
const LATEST = 8.64e15;

const ACCESS_LOG_TIME = /^(\d\d)\/([A-Z][a-z]{2})\/(\d{4}):(\d\d:\d\d:\d\d) ([-+]\d{4})$/;

/** Milliseconds since 1970, from a number, ISO 8601 text (UTC unless it says) or an access log's time. */
export function millisecondsOf(value: Value, unit: TimeUnit | undefined): number | undefined {
  let time = NaN;
  if (isNumeric(value)) time = fromNumber(toDouble(value), unit);
  else if (typeof value === "string") time = fromText(value);
  return Math.abs(time) < LATEST / 2 ? time : undefined;
}

function fromNumber(count: number, unit: TimeUnit | undefined): number {
  const guess = Object.values(PER_SECOND).find((scale) => Math.abs(count) < SECONDS_LIMIT * scale);
  const perSecond = unit ? PER_SECOND[unit] : (guess ?? NaN);
  return perSecond === 1 ? count * 1000 : count / (perSecond / 1000);
}

function fromText(text: string): number {
  const instant = instantOfIso(text);
  if (instant) return (instant.day * DAY + instant.second) * 1000 + instant.nanos / 1e6;
  return ACCESS_LOG_TIME.test(text)
    ? Date.parse(text.replace(ACCESS_LOG_TIME, "$1 $2 $3 $4 $5"))
    : NaN;
}

/** ISO 8601 text in UTC, with milliseconds only if there are any. */
export function isoText(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(".000Z", "Z");
}
