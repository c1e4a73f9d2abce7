import { excerpt } from "../errors/millrace-error.js";
import { ErrorValue } from "../values/value.js";
import {
  type CivilTime,
  civilTimeOf,
  dayOfYear,
  isoWeek,
  MONTH_NAMES,
  WEEKDAY_NAMES,
  weekdayOf,
  weekOfYear,
} from "./calendar.js";
import { fractionText, offsetText, padded, twoDigits } from "./digits.js";
import { piecesOf, SHORTHANDS } from "./directives.js";
import { exactSeconds, type Instant, wholeSeconds } from "./instant.js";
import { wallTimeIn, type Zone } from "./zone.js";

export type TimeFormatter = (instant: Instant, zone: Zone) => string;

type Writer = (time: CivilTime, instant: Instant, zone: Zone) => string;

const WRITING_SHORTHANDS = {
  ...SHORTHANDS,
  "%c": "%a %b %e %H:%M:%S %Y",
  "%v": "%e-%b-%Y",
  "%X": "%H:%M:%S",
  "%x": "%m/%d/%y",
};

const WRITERS: Readonly<Partial<Record<string, Writer>>> = {
  "%A": (time) => WEEKDAY_NAMES[weekdayOf(time)],
  "%a": (time) => WEEKDAY_NAMES[weekdayOf(time)].slice(0, 3),
  "%B": ({ month }) => MONTH_NAMES[month - 1],
  "%b": ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  "%C": ({ year }) => padded(Math.trunc(year / 100), 2),
  "%d": ({ day }) => twoDigits(day),
  "%e": ({ day }) => spacePadded(day),
  "%H": ({ hour }) => twoDigits(hour),
  "%I": ({ hour }) => twoDigits(hour % 12 || 12),
  "%j": (time) => padded(dayOfYear(time), 3),
  "%k": ({ hour }) => spacePadded(hour),
  "%l": ({ hour }) => spacePadded(hour % 12 || 12),
  "%M": ({ minute }) => twoDigits(minute),
  "%m": ({ month }) => twoDigits(month),
  "%N": ({ nanos }) => padded(nanos, 9),
  "%O": ({ nanos }) => `${nanos}`,
  "%p": ({ hour }) => (hour < 12 ? "AM" : "PM"),
  "%S": ({ second }) => twoDigits(second),
  "%s": (_, instant) => exactSeconds(instant).toString(),
  "%U": (time) => twoDigits(weekOfYear(time, 0)),
  "%u": (time) => `${weekdayOf(time) || 7}`,
  "%V": (time) => twoDigits(isoWeek(time)),
  "%W": (time) => twoDigits(weekOfYear(time, 1)),
  "%w": (time) => `${weekdayOf(time)}`,
  "%Y": ({ year }) => padded(year, 4),
  "%y": ({ year }) => twoDigits(Math.abs(year) % 100),
  "%Z": (_, instant, zone) => zone.abbreviationAt(wholeSeconds(instant)),
  "%z": (_, instant, zone) => offsetText(zone.offsetAt(wholeSeconds(instant))),
};

export function compileStrftime(format: string): TimeFormatter | ErrorValue {
  const writers: Writer[] = [];
  for (const { text, isDirective } of piecesOf(format, WRITING_SHORTHANDS)) {
    const writer = isDirective ? writerOf(text) : () => text;
    if (!writer) return new ErrorValue(`a time cannot be formatted with ${excerpt(text)}`);
    writers.push(writer);
  }
  return (instant, zone) => {
    const time = civilTimeOf(wallTimeIn(zone, instant));
    let text = "";
    for (const write of writers) text += write(time, instant, zone);
    return text;
  };
}

function writerOf(directive: string): Writer | undefined {
  const decimals = Number(directive.charAt(1));
  if (!(decimals > 0)) return WRITERS[directive];
  return ({ second, nanos }) => twoDigits(second) + fractionText(nanos, decimals);
}

function spacePadded(number: number): string {
  return `${number}`.padStart(2);
}
