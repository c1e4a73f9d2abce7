// Between numbers since the epoch and timestamps of the standard form.
import { isInt, isNumeric, toDouble } from "../../values/numbers.js";
import {
  type EpochUnit,
  type Instant,
  instantOf,
  NANOSECONDS,
  SECONDS,
} from "../../time/instant.js";
import { dateText, instantOfIso, isoText, parseIso, wallText } from "../../time/iso.js";
import { resolve, wallTimeIn } from "../../time/zone.js";
import { ErrorValue, unusable, type Value } from "../../values/value.js";
import type { Creator, FunctionDefinition, Implementation } from "./definition.js";
import { inLocalZone, inUtc, type ZoneLookup, type ZoneLookupFactory } from "./time-zones.js";

/** Takes a number, its decimals and its zone. What is not a number comes back as it is. */
function formatter(
  name: string,
  unit: EpochUnit,
  createZoneLookup: ZoneLookupFactory,
  format: (wall: Instant, decimals: number) => string,
): Creator {
  return (context) => {
    const zoneOf = createZoneLookup(context);
    return (time, decimals = 0, zoneName) => {
      if (!isNumeric(time)) return time;
      if (!isNumeric(decimals) || !isInt(decimals)) return unusable(name, time, decimals);
      const zone = zoneOf(zoneName);
      if (zone instanceof ErrorValue) return zone;
      const instant = instantOf(time, unit.perSecond);
      if (!instant) return new ErrorValue(`${name}: the time is out of range`);
      return format(wallTimeIn(zone, instant), toDouble(decimals));
    };
  };
}

function toGmt(name: string, unit: EpochUnit): Creator {
  return (context) => {
    const format = formatter(name, unit, inUtc, isoText)(context);
    // Miller lets text through only when no decimals are asked for.
    return (time, decimals) =>
      decimals === undefined || time === undefined || isNumeric(time)
        ? format(time, decimals)
        : unusable(name, time);
  };
}

function toDate(name: string, unit: EpochUnit, createZoneLookup: ZoneLookupFactory): Creator {
  return (context) => {
    const format = formatter(name, unit, createZoneLookup, dateText)(context);
    return (time, zoneName) => format(time, 0, zoneName);
  };
}

function parseGmt(name: string, text: Value): Instant | ErrorValue {
  return (typeof text === "string" ? instantOfIso(text) : undefined) ?? unusable(name, text);
}

function fromGmt(name: string, unit: EpochUnit): Implementation {
  return (text) => {
    const instant = parseGmt(name, text);
    return instant instanceof ErrorValue ? instant : unit.numberOf(instant);
  };
}

function parseLocal(name: string, text: Value, zone: ReturnType<ZoneLookup>): Instant | ErrorValue {
  if (zone instanceof ErrorValue) return zone;
  const timestamp = typeof text === "string" ? parseIso(text) : undefined;
  // Miller takes no fraction of a second in a local time.
  return timestamp?.decimals === 0 ? resolve(timestamp, zone) : unusable(name, text);
}

function fromLocal(name: string, convert: (instant: Instant) => Value): Creator {
  return (context) => {
    const zoneOf = inLocalZone(context);
    return (text, zoneName) => {
      const instant = parseLocal(name, text, zoneOf(zoneName));
      return instant instanceof ErrorValue ? instant : convert(instant);
    };
  };
}

const gmtToLocal: Creator = (context) => {
  const zoneOf = inLocalZone(context);
  return (text, zoneName) => {
    const zone = zoneOf(zoneName);
    if (zone instanceof ErrorValue) return zone;
    const instant = parseGmt("gmt2localtime", text);
    return instant instanceof ErrorValue ? instant : wallText(wallTimeIn(zone, instant));
  };
};

export const isoTimeFunctions: FunctionDefinition[] = [
  {
    name: "sec2gmt",
    class: "time",
    arity: [1, 2],
    help: "The UTC timestamp for seconds since the epoch. A second argument asks for up to 9 decimals; without it, what is not a number stays as it is.",
    examples: [
      ["sec2gmt(1700000000)", '"2023-11-14T22:13:20Z"'],
      ["sec2gmt(1700000000.25, 3)", '"2023-11-14T22:13:20.250Z"'],
    ],
    create: toGmt("sec2gmt", SECONDS),
  },
  {
    name: "nsec2gmt",
    class: "time",
    arity: [1, 2],
    help: "Like `sec2gmt`, for nanoseconds since the epoch.",
    examples: [["nsec2gmt(1700000000000000007, 9)", '"2023-11-14T22:13:20.000000007Z"']],
    create: toGmt("nsec2gmt", NANOSECONDS),
  },
  {
    name: "sec2gmtdate",
    class: "time",
    arity: 1,
    help: "The UTC date for seconds since the epoch. What is not a number stays as it is.",
    examples: [["sec2gmtdate(1700000000)", '"2023-11-14"']],
    create: toDate("sec2gmtdate", SECONDS, inUtc),
  },
  {
    name: "nsec2gmtdate",
    class: "time",
    arity: 1,
    help: "Like `sec2gmtdate`, for nanoseconds since the epoch.",
    examples: [["nsec2gmtdate(1700000000000000000)", '"2023-11-14"']],
    create: toDate("nsec2gmtdate", NANOSECONDS, inUtc),
  },
  {
    name: "sec2localtime",
    class: "time",
    arity: [1, 3],
    help: "The local time for seconds since the epoch. The second argument asks for up to 9 decimals, and the third names a zone in place of `TZ`. What is not a number stays as it is.",
    examples: [['sec2localtime(1700000000, 0, "Asia/Tokyo")', '"2023-11-15 07:13:20"']],
    create: formatter("sec2localtime", SECONDS, inLocalZone, wallText),
  },
  {
    name: "nsec2localtime",
    class: "time",
    arity: [1, 3],
    help: "Like `sec2localtime`, for nanoseconds since the epoch.",
    examples: [
      ['nsec2localtime(1700000000250000000, 2, "Asia/Tokyo")', '"2023-11-15 07:13:20.25"'],
    ],
    create: formatter("nsec2localtime", NANOSECONDS, inLocalZone, wallText),
  },
  {
    name: "sec2localdate",
    class: "time",
    arity: [1, 2],
    help: "The local date for seconds since the epoch. The second argument names a zone in place of `TZ`. What is not a number stays as it is.",
    examples: [['sec2localdate(1700000000, "Asia/Tokyo")', '"2023-11-15"']],
    create: toDate("sec2localdate", SECONDS, inLocalZone),
  },
  {
    name: "nsec2localdate",
    class: "time",
    arity: [1, 2],
    help: "Like `sec2localdate`, for nanoseconds since the epoch.",
    examples: [['nsec2localdate(1700000000000000000, "Asia/Tokyo")', '"2023-11-15"']],
    create: toDate("nsec2localdate", NANOSECONDS, inLocalZone),
  },
  {
    name: "gmt2sec",
    class: "time",
    arity: 1,
    help: "The seconds since the epoch, as a float, for an ISO 8601 timestamp. It is in UTC unless it has an offset, and may have a space for the T or end after the day, hour or minute.",
    examples: [
      ['gmt2sec("2023-11-14T22:13:20.5Z")', "1700000000.5"],
      ['gmt2sec("1970-01-02")', "86400"],
    ],
    call: fromGmt("gmt2sec", SECONDS),
  },
  {
    name: "gmt2nsec",
    class: "time",
    arity: 1,
    help: "Like `gmt2sec`, but gives nanoseconds as an int.",
    examples: [['gmt2nsec("2023-11-14T22:13:20.000000007Z")', "1700000000000000007"]],
    call: fromGmt("gmt2nsec", NANOSECONDS),
  },
  {
    name: "localtime2sec",
    class: "time",
    arity: [1, 2],
    help: "The seconds since the epoch, as a float, for a local time in whole seconds. The second argument names a zone in place of `TZ`.",
    examples: [['localtime2sec("2023-11-15 07:13:20", "Asia/Tokyo")', "1700000000"]],
    create: fromLocal("localtime2sec", SECONDS.numberOf),
  },
  {
    name: "localtime2nsec",
    class: "time",
    arity: [1, 2],
    help: "Like `localtime2sec`, but gives nanoseconds as an int.",
    examples: [['localtime2nsec("2023-11-15 07:13:20", "Asia/Tokyo")', "1700000000000000000"]],
    create: fromLocal("localtime2nsec", NANOSECONDS.numberOf),
  },
  {
    name: "localtime2gmt",
    class: "time",
    arity: [1, 2],
    help: "The UTC timestamp for a local time. The second argument names a zone in place of `TZ`.",
    examples: [['localtime2gmt("2024-07-01 12:00:00", "Europe/Oslo")', '"2024-07-01T10:00:00Z"']],
    create: fromLocal("localtime2gmt", isoText),
  },
  {
    name: "gmt2localtime",
    class: "time",
    arity: [1, 2],
    help: "The local time for a UTC timestamp. The second argument names a zone in place of `TZ`.",
    examples: [['gmt2localtime("2024-07-01T10:00:00Z", "Europe/Oslo")', '"2024-07-01 12:00:00"']],
    create: gmtToLocal,
  },
];
