// Adding to dates, and the distance between them.
import { excerpt } from "../../errors/millrace-error.js";
import { int, isInt, isNumeric, toDouble } from "../../values/numbers.js";
import { textOf } from "../../text/text.js";
import { addUnits, TIME_UNITS, type TimeUnit, unitsBetween } from "../../time/date-arithmetic.js";
import { exactSeconds, type Instant, instantOf, SECONDS } from "../../time/instant.js";
import { dateText, isoText, type IsoTimestamp, parseIso, wallText } from "../../time/iso.js";
import { resolve, UTC, wallTimeIn, type Zone } from "../../time/zone.js";
import { ErrorValue, isEmpty, unusable, type Value } from "../../values/value.js";
import type { Creator, FunctionDefinition } from "./definition.js";
import { inLocalZone } from "./time-zones.js";

/** More years than this would leave the range in which days are counted exactly. */
const LARGEST_COUNT = 1e12;

function unitOf(name: string, word: Value): TimeUnit | ErrorValue {
  const text = textOf(word);
  const unit = TIME_UNITS.get(text.endsWith("s") ? text.slice(0, -1) : text);
  if (unit) return unit;
  const known = [...TIME_UNITS.keys()].join(", ");
  return new ErrorValue(`${name}: the unit must be one of ${known}, not ${excerpt(text)}`);
}

function timestampOf(time: Value): IsoTimestamp | undefined {
  if (typeof time === "string") return parseIso(time);
  const wall = isNumeric(time) ? instantOf(time) : undefined;
  return wall && { wall, offset: 0, hasClock: true, decimals: 0 };
}

/**
 * Days and months are added to times without an offset in UTC. In a real zone, a change to summer
 * time could skip the very hour and shift the result.
 */
function zoneFor(unit: TimeUnit, zone: Zone, ...timestamps: IsoTimestamp[]): Zone {
  return unit.base !== "second" && timestamps.every(({ offset }) => offset === undefined)
    ? UTC
    : zone;
}

const dateAdd: Creator = (context) => {
  const zoneOf = inLocalZone(context);
  return (time, amount, unitName, zoneName) => {
    if (time === undefined || isEmpty(time)) return time;
    const start = timestampOf(time);
    const count = isNumeric(amount) ? toDouble(amount) : NaN;
    if (!start || !Number.isInteger(count) || Math.abs(count) > LARGEST_COUNT) {
      return unusable("date_add", time, amount);
    }
    const unit = unitOf("date_add", unitName);
    if (unit instanceof ErrorValue) return unit;
    const named = zoneOf(zoneName);
    if (named instanceof ErrorValue) return named;

    const zone = zoneFor(unit, named, start);
    const end = addUnits(resolve(start, zone), count, unit, zone);
    if (!isNumeric(time)) return textLike(start, end, unit, zone);
    if (isInt(time)) return int(exactSeconds(end));
    return SECONDS.numberOf(end);
  };
};

function textLike(start: IsoTimestamp, end: Instant, unit: TimeUnit, zone: Zone): string {
  if (start.offset !== undefined) return isoText(end, start.decimals);
  if (!start.hasClock && unit.base !== "second") return dateText(end);
  return wallText(wallTimeIn(zone, end), start.decimals);
}

const dateDiff: Creator = (context) => {
  const zoneOf = inLocalZone(context);
  return (from, to, unitName, zoneName) => {
    if (from === undefined || to === undefined) return undefined;
    if (isEmpty(from) || isEmpty(to)) return "";
    const start = timestampOf(from);
    const end = timestampOf(to);
    if (!start || !end) return unusable("date_diff", from, to);
    const unit = unitOf("date_diff", unitName);
    if (unit instanceof ErrorValue) return unit;
    const named = zoneOf(zoneName);
    if (named instanceof ErrorValue) return named;

    const zone = zoneFor(unit, named, start, end);
    return unitsBetween(resolve(start, zone), resolve(end, zone), unit, zone);
  };
};

export const dateArithmeticFunctions: FunctionDefinition[] = [
  {
    name: "date_add",
    class: "time",
    arity: [3, 4],
    isExtension: true,
    help: "Takes a time, a whole number and a unit (years, quarters, months, weeks, days, hours, minutes or seconds), and gives the time that much later. The time is seconds since the epoch or ISO text, and comes back in that form; text with an offset comes back in UTC. Days and longer units keep the local time of day, and a day that the new month lacks becomes its last. The fourth argument names a zone in place of `TZ`.",
    examples: [
      ['date_add("2024-01-31", 1, "month")', '"2024-02-29"'],
      ['date_add("2024-03-30T11:00:00Z", 1, "day", "Europe/Oslo")', '"2024-03-31T10:00:00Z"'],
    ],
    create: dateAdd,
  },
  {
    name: "date_diff",
    class: "time",
    arity: [3, 4],
    isExtension: true,
    help: "The whole units from the first time to the second, which is negative if the second is earlier. Times, units and the zone are as for `date_add`.",
    examples: [
      ['date_diff("1990-06-15", "2024-06-14", "years")', "33"],
      ['date_diff("2024-03-31", "2024-04-01", "hours", "Europe/Oslo")', "23"],
    ],
    create: dateDiff,
  },
];
