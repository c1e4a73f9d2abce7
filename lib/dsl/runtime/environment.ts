// `ENV`, a map that the program may change.
import type { Settings } from "../../stream/settings.js";
import { textOf } from "../../text/text.js";
import type { Value, ValueMap } from "../../values/value.js";
import { index } from "./indexing.js";

export function initialEnv({ env = process.env, timeZone, sandbox }: Settings): ValueMap {
  if (sandbox) return new Map();
  const map: ValueMap = new Map(Object.entries(env).filter(([, value]) => value !== undefined));
  return timeZone === undefined ? map : map.set("TZ", timeZone);
}

/** As in a shell, a variable that is not set is empty. */
export function envEntry(env: ValueMap, name: Value): Value {
  return name === undefined ? name : (index(env, name) ?? "");
}

/** `ENV` as the environment for a new process. */
export function environmentOf(env: ValueMap): NodeJS.ProcessEnv {
  return Object.fromEntries(Array.from(env, ([name, value]) => [name, textOf(value)]));
}
