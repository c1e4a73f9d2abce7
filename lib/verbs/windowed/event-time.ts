import { isNumeric, toDouble } from "../../values/numbers.js";
import { MONTH_NAMES } from "../../time/calendar.js";
import { DAY } from "../../time/instant.js";
import { parseIso } from "../../time/iso.js";
import { resolve, type Zone } from "../../time/zone.js";
import type { Value } from "../../values/value.js";
import { type EpochUnit, PER_SECOND } from "../shared/epoch-units.js";

/** As seconds this is the year 5138, and as milliseconds 1973, so the size tells the unit. */
const SECONDS_LIMIT = 1e11;

/** The furthest that a `Date` reaches, in milliseconds. */
const LATEST = 8.64e15;

const ACCESS_LOG_TIME = /^(\d\d)\/([A-Z][a-z]{2})\/(\d{4}):(\d\d:\d\d:\d\d) ([-+]\d{4})$/;

const SYSLOG_TIME = /^([A-Z][a-z]{2}) +(\d\d?) (\d\d:\d\d:\d\d(?:\.\d+)?)$/;

/** How far ahead of our clock a time without a year may be, before it counts as last year's. */
export const CLOCK_SLACK_MS = 2 * DAY * 1000;

/** Milliseconds since 1970, from a number, ISO 8601 text or a log's time. `zone` is for text without an offset. */
export function millisecondsOf(
  value: Value,
  unit: EpochUnit | undefined,
  zone: Zone,
): number | undefined {
  let time = NaN;
  if (isNumeric(value)) time = fromNumber(toDouble(value), unit);
  else if (typeof value === "string") time = fromIso(value, zone) ?? fromLog(value, zone);
  return Math.abs(time) < LATEST / 2 ? time : undefined;
}

function fromNumber(count: number, unit: EpochUnit | undefined): number {
  const guess = Object.values(PER_SECOND).find((scale) => Math.abs(count) < SECONDS_LIMIT * scale);
  const perSecond = unit ? PER_SECOND[unit] : (guess ?? NaN);
  // Rounding to the microsecond keeps a time on a window's edge from falling just before it.
  return perSecond === 1 ? Math.round(count * 1e6) / 1000 : count / (perSecond / 1000);
}

function fromIso(text: string, zone: Zone): number | undefined {
  const timestamp = parseIso(text);
  if (!timestamp) return undefined;
  const { day, second, nanos } = resolve(timestamp, zone);
  return (day * DAY + second) * 1000 + nanos / 1e6;
}

function fromLog(text: string, zone: Zone): number {
  if (ACCESS_LOG_TIME.test(text)) {
    return Date.parse(text.replace(ACCESS_LOG_TIME, "$1 $2 $3 $4 $5"));
  }
  const match = SYSLOG_TIME.exec(text);
  if (!match) return NaN;

  // RFC 3164 has no year: it is the latest that does not put the time in the future.
  const [, monthName, day, clock] = match;
  const month = MONTH_NAMES.findIndex((name) => name.startsWith(monthName)) + 1;
  const latest = Date.now() + CLOCK_SLACK_MS;
  const inYear = (year: number): number => fromIso(`${year}-${month}-${day}T${clock}`, zone) ?? NaN;
  const year = new Date(latest).getUTCFullYear();
  const time = inYear(year);
  return time <= latest ? time : inYear(year - 1);
}

/** ISO 8601 text in UTC, with milliseconds only if there are any. */
export function isoText(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(".000Z", "Z");
}
