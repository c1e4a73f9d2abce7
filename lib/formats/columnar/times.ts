// Dates and times, which columns store as counts of days or of a unit, to and from ISO text.
import type { TimeUnit } from "../../records/data-type.js";
import { fractionText, nanosOf, twoDigits } from "../../time/digits.js";
import { DAY, exactSeconds, HOUR, type Instant, MINUTE, plusSeconds } from "../../time/instant.js";
import { dateText, parseIso } from "../../time/iso.js";

const NANO_DIGITS = 9;
const CLOCK = /^(\d\d):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?$/;

export function dayText(day: number): string {
  return dateText({ day, second: 0, nanos: 0 });
}

/** The instant that lies a count of units after the epoch. It is exact for any 64-bit count. */
export function instantAfter(count: number | bigint, unit: TimeUnit): Instant {
  const perSecond = 10 ** unit;
  const perDay = DAY * perSecond;
  const isBig = typeof count === "bigint";
  let rest = isBig ? Number(count % BigInt(perDay)) : count % perDay;
  let day = isBig ? Number(count / BigInt(perDay)) : (count - rest) / perDay;
  if (rest < 0) {
    rest += perDay;
    day--;
  }
  const fraction = rest % perSecond;
  return {
    day,
    second: (rest - fraction) / perSecond,
    nanos: fraction * 10 ** (NANO_DIGITS - unit),
  };
}

/** `04:05:06.7`, with as few decimals as it needs. The hours may pass 23. */
export function clockText(seconds: number, nanos: number): string {
  const fraction = nanos === 0 ? "" : fractionText(nanos, NANO_DIGITS).replace(/0+$/, "");
  const hours = String(Math.floor(seconds / HOUR)).padStart(2, "0");
  const minutes = twoDigits(Math.floor(seconds / MINUTE) % MINUTE);
  return `${hours}:${minutes}:${twoDigits(seconds % MINUTE)}${fraction}`;
}

/** `2001-02-03T04:05:06.7`, for a time without a zone. */
export function localText({ day, second, nanos }: Instant): string {
  return `${dayText(day)}T${clockText(second, nanos)}`;
}

/** It keeps all the unit's decimals, since `06Z` would sort after `06.7Z`. */
export function utcText({ day, second, nanos }: Instant, unit: TimeUnit): string {
  return `${dayText(day)}T${clockText(second, 0)}${fractionText(nanos, unit)}Z`;
}

/** The days since the epoch, for text that is a date alone. */
export function dayOf(text: string): number | undefined {
  const parsed = parseIso(text);
  return parsed && !parsed.hasClock ? parsed.wall.day : undefined;
}

/** The units since midnight, unless that would round. */
export function timeCountOf(text: string, unit: TimeUnit): bigint | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, hours, minutes, seconds = "0", decimals = ""] = match;
  const second = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds);
  return second > DAY ? undefined : countOf({ day: 0, second, nanos: nanosOf(decimals) }, unit);
}

/** The units since the epoch, unless that would round, or drop an offset for want of a zone. */
export function timestampCountOf(
  text: string,
  unit: TimeUnit,
  hasZone: boolean,
): bigint | undefined {
  const parsed = parseIso(text);
  if (!parsed || parsed.decimals > NANO_DIGITS) return undefined;
  if (parsed.offset !== undefined && !hasZone) return undefined;
  const count = countOf(plusSeconds(parsed.wall, -(parsed.offset ?? 0)), unit);
  return count !== undefined && count === BigInt.asIntN(64, count) ? count : undefined;
}

function countOf(instant: Instant, unit: TimeUnit): bigint | undefined {
  const fraction = instant.nanos / 10 ** (NANO_DIGITS - unit);
  if (!Number.isInteger(fraction)) return undefined;
  return exactSeconds(instant) * BigInt(10 ** unit) + BigInt(fraction);
}
