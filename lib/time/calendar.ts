// The proleptic Gregorian calendar by arithmetic, since `Date` ends in the year 275,760.
// The conversions are Howard Hinnant's days_from_civil and civil_from_days.
import { HOUR, type Instant, MINUTE, modulo } from "./instant.js";

/** The calendar repeats every 400 years. */
export const DAYS_PER_ERA = 146_097;
/** From 0000-03-01 to the epoch. Years that start in March have their leap day last. */
const DAYS_BEFORE_EPOCH = 719_468;

export const MONTH_NAMES = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];

export const WEEKDAY_NAMES = [
  "Sunday",
  "Monday",
  "Tuesday",
  "Wednesday",
  "Thursday",
  "Friday",
  "Saturday",
];

/** What a calendar and a clock show. Months and days count from 1. */
export interface CivilTime {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  nanos: number;
}

/** Days since 1970-01-01. */
export function dayNumber(year: number, month: number, day: number): number {
  const marchYear = month <= 2 ? year - 1 : year;
  const era = Math.floor(marchYear / 400);
  const dayOfYear = daysBeforeMonth((month + 9) % 12) + day - 1;
  return era * DAYS_PER_ERA + daysBeforeYear(marchYear - era * 400) + dayOfYear - DAYS_BEFORE_EPOCH;
}

/** The date and the time of day in UTC. */
export function civilTimeOf({ day, second, nanos }: Instant): CivilTime {
  const era = Math.floor((day + DAYS_BEFORE_EPOCH) / DAYS_PER_ERA);
  const dayOfEra = day + DAYS_BEFORE_EPOCH - era * DAYS_PER_ERA;
  const leapDays =
    Math.floor(dayOfEra / 1460) - Math.floor(dayOfEra / 36_524) + Math.floor(dayOfEra / 146_096);
  const yearOfEra = Math.floor((dayOfEra - leapDays) / 365);
  const dayOfYear = dayOfEra - daysBeforeYear(yearOfEra);
  const monthsSinceMarch = Math.floor((5 * dayOfYear + 2) / 153);
  const month = ((monthsSinceMarch + 2) % 12) + 1;
  return {
    year: era * 400 + yearOfEra + (month <= 2 ? 1 : 0),
    month,
    day: dayOfYear - daysBeforeMonth(monthsSinceMarch) + 1,
    hour: Math.floor(second / HOUR),
    minute: Math.floor(second / MINUTE) % 60,
    second: second % MINUTE,
    nanos,
  };
}

/** The instant at which a clock on UTC shows this time. There is none for February 30 or 25:00. */
export function instantShowing(time: CivilTime): Instant | undefined {
  const { year, month, day, hour, minute, second, nanos } = time;
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month)) return undefined;
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  return {
    day: dayNumber(year, month, day),
    second: hour * HOUR + minute * MINUTE + second,
    nanos,
  };
}

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** From 0 for Sunday. */
export function weekdayOf({ year, month, day }: CivilTime): number {
  return modulo(dayNumber(year, month, day) + 4, 7);
}

/** From 1 for January 1. */
export function dayOfYear({ year, month, day }: CivilTime): number {
  return dayNumber(year, month, day) - dayNumber(year, 1, 1) + 1;
}

/** The week of the year, where week 1 starts on the year's first day that is `firstWeekday`. */
export function weekOfYear(time: CivilTime, firstWeekday: number): number {
  return Math.floor((dayOfYear(time) + 6 - modulo(weekdayOf(time) - firstWeekday, 7)) / 7);
}

/** The week of ISO 8601, which belongs to the year that its Thursday is in. */
export function isoWeek(time: CivilTime): number {
  const thursday = dayNumber(time.year, time.month, time.day) + 3 - modulo(weekdayOf(time) - 1, 7);
  return Math.ceil(dayOfYear(civilTimeOf({ day: thursday, second: 0, nanos: 0 })) / 7);
}

function daysBeforeYear(yearOfEra: number): number {
  return yearOfEra * 365 + Math.floor(yearOfEra / 4) - Math.floor(yearOfEra / 100);
}

function daysBeforeMonth(monthsSinceMarch: number): number {
  return Math.floor((153 * monthsSinceMarch + 2) / 5);
}
