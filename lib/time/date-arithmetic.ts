// Adding and counting units of the calendar, whose lengths vary, and of the clock.
import { civilTimeOf, dayNumber, daysInMonth } from "./calendar.js";
import { DAY, HOUR, type Instant, MINUTE, modulo, plusSeconds } from "./instant.js";
import { instantIn, wallTimeIn, type Zone } from "./zone.js";

export interface TimeUnit {
  /** Months and days follow a zone's calendar and keep the time of day; seconds just pass. */
  readonly base: "month" | "day" | "second";
  readonly size: number;
}

export const TIME_UNITS: ReadonlyMap<string, TimeUnit> = new Map([
  ["year", { base: "month", size: 12 }],
  ["quarter", { base: "month", size: 3 }],
  ["month", { base: "month", size: 1 }],
  ["week", { base: "day", size: 7 }],
  ["day", { base: "day", size: 1 }],
  ["hour", { base: "second", size: HOUR }],
  ["minute", { base: "second", size: MINUTE }],
  ["second", { base: "second", size: 1 }],
]);

/** A day that the new month lacks becomes its last one. */
export function addUnits(instant: Instant, count: number, unit: TimeUnit, zone: Zone): Instant {
  const amount = count * unit.size;
  // Going through the wall time could move an instant in an hour that the clocks show twice.
  if (unit.base === "second" || amount === 0) return plusSeconds(instant, amount);
  const wall = wallTimeIn(zone, instant);
  const day = unit.base === "day" ? wall.day + amount : monthsLater(wall, amount);
  return instantIn(zone, { ...wall, day });
}

/** The most whole units that can be added to `from` without passing `to`; negative going back. */
export function unitsBetween(from: Instant, to: Instant, unit: TimeUnit, zone: Zone): number {
  const direction = Math.sign(compareInstants(to, from));
  const passes = (count: number): boolean =>
    compareInstants(addUnits(from, count, unit, zone), to) * direction > 0;
  let count = Math.trunc(roughDistance(from, to, unit, zone) / unit.size) + direction;
  // The estimate is at most two too far. The tries are counted, since past 2^53 subtracting one may
  // change nothing.
  for (let tries = 0; tries < 3 && passes(count); tries++) count -= direction;
  return count + 0;
}

/** The distance in months, days or seconds, ignoring the smaller parts of both times. */
function roughDistance(from: Instant, to: Instant, { base }: TimeUnit, zone: Zone): number {
  if (base === "second") return (to.day - from.day) * DAY + to.second - from.second;
  const [start, end] = [wallTimeIn(zone, from), wallTimeIn(zone, to)];
  if (base === "day") return end.day - start.day;
  const [first, last] = [civilTimeOf(start), civilTimeOf(end)];
  return (last.year - first.year) * 12 + last.month - first.month;
}

function monthsLater(wall: Instant, months: number): number {
  const time = civilTimeOf(wall);
  const sinceJanuary = time.month - 1 + months;
  const year = time.year + Math.floor(sinceJanuary / 12);
  const month = modulo(sinceJanuary, 12) + 1;
  return dayNumber(year, month, Math.min(time.day, daysInMonth(year, month)));
}

function compareInstants(a: Instant, b: Instant): number {
  return a.day - b.day || a.second - b.second || a.nanos - b.nanos;
}
