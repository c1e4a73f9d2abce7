import { float, int, magnitude } from "../values/numbers.js";
import type { Numeric } from "../values/value.js";

export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
const NANOS_PER_SECOND = 1e9;

/** A point in time, in parts that stay exact for every 64-bit number of seconds. */
export interface Instant {
  /** Days since 1970-01-01. */
  readonly day: number;
  /** The second of that day. */
  readonly second: number;
  readonly nanos: number;
}

/** The remainder that is never negative. */
export function modulo(dividend: number, divisor: number): number {
  const remainder = dividend % divisor;
  return remainder < 0 ? remainder + divisor : remainder + 0;
}

/**
 * Makes an instant from whole numbers that may be out of range, carrying nanoseconds into seconds
 * and seconds into days.
 */
export function instantAt(day: number, second: number, nanos: number): Instant {
  const seconds = second + Math.floor(nanos / NANOS_PER_SECOND);
  return {
    day: day + Math.floor(seconds / DAY),
    second: modulo(seconds, DAY),
    nanos: modulo(nanos, NANOS_PER_SECOND),
  };
}

export function plusSeconds(instant: Instant, seconds: number): Instant {
  return seconds === 0 ? instant : instantAt(instant.day, instant.second + seconds, instant.nanos);
}

/**
 * The instant for a number of units since the epoch, of which `perSecond` make a second.
 * There is none for NaN, or past 64 bits of seconds.
 */
export function instantOf(number: Numeric, perSecond = 1): Instant | undefined {
  const units = magnitude(number);
  const nanosPerUnit = NANOS_PER_SECOND / perSecond;
  if (typeof units === "bigint") {
    const unitsPerDay = BigInt(DAY * perSecond);
    const rest = Number(units % unitsPerDay);
    return instantAt(Number(units / unitsPerDay), 0, rest * nanosPerUnit);
  }
  if (Number.isSafeInteger(units)) {
    const rest = units % perSecond;
    return instantAt(0, (units - rest) / perSecond, rest * nanosPerUnit);
  }
  if (!(Math.abs(units / perSecond) <= 2 ** 63)) return undefined;
  if (Number.isInteger(units)) return instantOf(BigInt(units), perSecond);
  const whole = Math.floor(units);
  const rest = whole % perSecond;
  const nanos = rest * nanosPerUnit + fractionAsNanos(units, nanosPerUnit);
  return instantAt(0, (whole - rest) / perSecond, nanos);
}

/**
 * 1700000000.123 is stored as 1700000000.1229999, and cutting that off would give a millisecond too
 * little. So a fraction that is as near to a whole microsecond as its float can tell is taken for it.
 */
function fractionAsNanos(units: number, nanosPerUnit: number): number {
  const nanos = (units - Math.floor(units)) * nanosPerUnit;
  const floatSpacing = 2 ** Math.floor(Math.log2(Math.abs(units))) * Number.EPSILON * nanosPerUnit;
  // Past the year 2242, a float of seconds holds fewer than six decimals.
  const step = 10 ** Math.max(Math.ceil(Math.log10(floatSpacing)), 3);
  const rounded = Math.round(nanos / step) * step;
  return Math.abs(rounded - nanos) <= Math.max(floatSpacing, 0.01) ? rounded : Math.floor(nanos);
}

/** Whole seconds since the epoch. They are rounded past 2^53, which is 285 million years away. */
export function wholeSeconds({ day, second }: Instant): number {
  return day * DAY + second;
}

export function exactSeconds({ day, second }: Instant): bigint {
  return BigInt(day) * BigInt(DAY) + BigInt(second);
}

/** Seconds since the epoch with their fraction. */
function epochSeconds(instant: Instant): number {
  const seconds = wholeSeconds(instant);
  const { nanos } = instant;
  if (nanos === 0) return seconds;
  // A float cannot hold the nanoseconds of a present-day time. This rounds them as Miller does.
  if (nanos % 1e3 !== 0) return (seconds * NANOS_PER_SECOND + nanos) / NANOS_PER_SECOND;
  const micros = seconds * 1e6 + nanos / 1e3;
  return Number.isSafeInteger(micros) ? micros / 1e6 : seconds + nanos / NANOS_PER_SECOND;
}

/** How the language counts time since the epoch: in seconds as floats, or in nanoseconds as ints. */
export interface EpochUnit {
  readonly perSecond: number;
  readonly numberOf: (instant: Instant) => Numeric;
}

export const SECONDS: EpochUnit = {
  perSecond: 1,
  numberOf: (instant) => float(epochSeconds(instant)),
};

export const NANOSECONDS: EpochUnit = {
  perSecond: NANOS_PER_SECOND,
  numberOf: (instant) => int(exactSeconds(instant) * 1_000_000_000n + BigInt(instant.nanos)),
};
