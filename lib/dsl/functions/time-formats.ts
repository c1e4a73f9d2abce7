// strftime, strptime and their variants for nanoseconds and local times.
import { excerpt } from "../../errors/millrace-error.js";
import { memoize } from "../../text/memoize.js";
import { isNumeric } from "../../values/numbers.js";
import {
  type EpochUnit,
  instantOf,
  NANOSECONDS,
  plusSeconds,
  SECONDS,
} from "../../time/instant.js";
import { compileStrftime } from "../../time/strftime.js";
import { compileStrptime } from "../../time/strptime.js";
import { offsetNamed, resolve } from "../../time/zone.js";
import { ErrorValue, isEmpty, unusable } from "../../values/value.js";
import { fieldText } from "./arguments.js";
import type { Creator, FunctionDefinition } from "./definition.js";
import { inLocalZone, inUtc, type ZoneLookupFactory } from "./time-zones.js";

function formatter(name: string, unit: EpochUnit, createZoneLookup: ZoneLookupFactory): Creator {
  return (context) => {
    const zoneOf = createZoneLookup(context);
    const formatterFor = memoize(compileStrftime);
    return (time, format, zoneName) => {
      if (isEmpty(time)) return time;
      if (!isNumeric(time) || typeof format !== "string") return unusable(name, time, format);
      const write = formatterFor(format);
      if (write instanceof ErrorValue) return write;
      const zone = zoneOf(zoneName);
      if (zone instanceof ErrorValue) return zone;
      const instant = instantOf(time, unit.perSecond);
      return instant ? write(instant, zone) : new ErrorValue(`${name}: the time is out of range`);
    };
  };
}

function parser(name: string, unit: EpochUnit, createZoneLookup: ZoneLookupFactory): Creator {
  return (context) => {
    const zoneOf = createZoneLookup(context);
    const localZoneOf = inLocalZone(context);
    const parserFor = memoize(compileStrptime);
    return (time, format, zoneName) => {
      const text = fieldText(time);
      if (text === undefined || typeof format !== "string") return unusable(name, time, format);
      const parse = parserFor(format);
      if (parse instanceof ErrorValue) return parse;
      const timestamp = parse(text);
      if (!timestamp) {
        return new ErrorValue(
          `${name}: ${excerpt(text)} is no time of the form ${excerpt(format)}`,
        );
      }
      const { wall, offset, abbreviation } = timestamp;
      if (abbreviation === "UTC" && offset === undefined) return unit.numberOf(wall);

      // An abbreviation is looked up in the local zone first, even by the functions that work in UTC.
      const goesByAbbreviation = abbreviation !== undefined && offset === undefined;
      const zone = (goesByAbbreviation ? localZoneOf : zoneOf)(zoneName);
      if (zone instanceof ErrorValue) return zone;
      if (!goesByAbbreviation) return unit.numberOf(resolve(timestamp, zone));
      const named = offsetNamed(abbreviation, zone, wall);
      if (named !== undefined) return unit.numberOf(plusSeconds(wall, -named));
      return new ErrorValue(
        `${name}: the zone ${excerpt(abbreviation)} is unknown or has several meanings; name its region in TZ or with --tz`,
      );
    };
  };
}

export const formatTimeFunctions: FunctionDefinition[] = [
  {
    name: "strftime",
    class: "time",
    arity: 2,
    help: "Writes seconds since the epoch in a format, in UTC. Dates: %Y %y %C %m %B %b %h %d %e %j %A %a %u %w %U %V %W %F %D %v %x. Times: %H %k %I %l %p %M %S %T %R %r %X %c, and %1S to %9S for seconds with decimals. Also %s for seconds since the epoch, %N and %O for nanoseconds with and without leading zeros, %Z and %z for the zone, and %n, %t and %%.",
    examples: [
      ['strftime(1700000000, "%a %d %b %Y")', '"Tue 14 Nov 2023"'],
      ['strftime(1700000000.25, "%H:%M:%3S")', '"22:13:20.250"'],
    ],
    create: formatter("strftime", SECONDS, inUtc),
  },
  {
    name: "strfntime",
    class: "time",
    arity: 2,
    help: "Like `strftime`, for nanoseconds since the epoch.",
    examples: [['strfntime(1700000000000000007, "%T.%N")', '"22:13:20.000000007"']],
    create: formatter("strfntime", NANOSECONDS, inUtc),
  },
  {
    name: "strftime_local",
    class: "time",
    arity: [2, 3],
    help: "Like `strftime`, in local time. The third argument names a zone in place of `TZ`.",
    examples: [
      ['strftime_local(1700000000, "%F %R %z", "Asia/Kolkata")', '"2023-11-15 03:43 +0530"'],
    ],
    create: formatter("strftime_local", SECONDS, inLocalZone),
  },
  {
    name: "strfntime_local",
    class: "time",
    arity: [2, 3],
    help: "Like `strftime_local`, for nanoseconds since the epoch.",
    examples: [['strfntime_local(1700000000250000000, "%R:%2S", "Asia/Kolkata")', '"03:43:20.25"']],
    create: formatter("strfntime_local", NANOSECONDS, inLocalZone),
  },
  {
    name: "strptime",
    class: "time",
    arity: 2,
    help: "Reads a time by a format, and gives seconds since the epoch as a float. Dates: %Y %y %m %B %b %h %d %e %j %A %a %F %D. Times: %H %k %I %l %p %M %S %T %R %r, %f or %N for the digits after a decimal point, and %1S to %9S for seconds with a fraction, which %S takes too unless it ends the format. Also %s, %n, %t and %%. The time is in UTC unless %z gives an offset, or %Z an abbreviation: one that the local zone uses, or a well-known one such as EST or CEST. Any other gives an error.",
    examples: [
      ['strptime("14/11/2023 22:13", "%d/%m/%Y %H:%M")', "1699999980"],
      ['strptime("1970-01-01 02:00:00.5 +0100", "%F %T %z")', "3600.5"],
    ],
    create: parser("strptime", SECONDS, inUtc),
  },
  {
    name: "strpntime",
    class: "time",
    arity: 2,
    help: "Like `strptime`, but gives nanoseconds as an int.",
    examples: [['strpntime("2023-11-14 22:13:20.000000007", "%F %T.%f")', "1700000000000000007"]],
    create: parser("strpntime", NANOSECONDS, inUtc),
  },
  {
    name: "strptime_local",
    class: "time",
    arity: [2, 3],
    help: "Like `strptime`, for a local time. The third argument names a zone in place of `TZ`.",
    examples: [['strptime_local("1970-01-02 09:00", "%F %R", "Asia/Tokyo")', "86400"]],
    create: parser("strptime_local", SECONDS, inLocalZone),
  },
  {
    name: "strpntime_local",
    class: "time",
    arity: [2, 3],
    help: "Like `strptime_local`, but gives nanoseconds as an int.",
    examples: [['strpntime_local("1970-01-02 09:00", "%F %R", "Asia/Tokyo")', "86400000000000"]],
    create: parser("strpntime_local", NANOSECONDS, inLocalZone),
  },
];
