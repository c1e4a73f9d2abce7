// How the time functions take their zones.
import { badOption, excerpt } from "../../errors/millrace-error.js";
import { memoize } from "../../text/memoize.js";
import { textOf } from "../../text/text.js";
import { findZone, SYSTEM_ZONE, UTC, type Zone } from "../../time/zone.js";
import { ErrorValue, type Value } from "../../values/value.js";
import type { FunctionContext } from "./definition.js";

/** Gives the zone for an argument that may be left out. */
export type ZoneLookup = (name?: Value) => Zone | ErrorValue;

/** Makes the zone lookup of a function: either `inUtc` or `inLocalZone`. */
export type ZoneLookupFactory = (context: FunctionContext) => ZoneLookup;

export const inUtc: ZoneLookupFactory = () => () => UTC;

/**
 * An unknown zone in an argument gives an error value, since it may come from one bad record. An
 * unknown zone in `TZ` stops the job.
 */
export const inLocalZone: ZoneLookupFactory = (context) => {
  const { sandbox } = context.settings;
  const zoneNamed = memoize((name) => {
    // The system's zone would tell where the host is.
    if (name === SYSTEM_ZONE && sandbox) return findZone(sandbox.worker?.zones.system ?? "") ?? UTC;
    return findZone(name) ?? new ErrorValue(`there is no time zone ${excerpt(name)}`);
  });
  return (name) => {
    if (name !== undefined) return zoneNamed(textOf(name));
    const zone = zoneNamed(defaultZoneName(context));
    if (!(zone instanceof ErrorValue)) return zone;
    throw badOption(`TZ: ${zone.reason}`, "Use a name such as Europe/Oslo or America/New_York.");
  };
};

function defaultZoneName({ env, settings }: FunctionContext): string {
  const name = textOf(
    env.get("TZ") ?? settings.timeZone ?? settings.sandbox?.worker?.zones.tz ?? "",
  );
  // POSIX allows a colon in front, and hosts often set ":UTC" or ":/etc/localtime".
  const bare = name.startsWith(":") ? name.slice(1) : name;
  return bare === "" || bare === "/etc/localtime" ? SYSTEM_ZONE : bare;
}
