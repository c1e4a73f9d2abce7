// Building and changing maps and arrays.
import { MillraceError } from "../../errors/millrace-error.js";
import { detachText, detachValue } from "../../values/detach.js";
import { addElement, addEntry } from "../../values/heap-guard.js";
import { isInt } from "../../values/numbers.js";
import {
  checkDepth,
  type Collection,
  isCollection,
  type Value,
  type ValueMap,
} from "../../values/value.js";
import { integerOf } from "../functions/arguments.js";
import { describe, failure } from "./failures.js";
import { keyOf, offsetOf } from "./indexing.js";

const LONGEST_COPIED_AGAIN = 1024;

/** The most nulls that one assignment past the end of an array may add. */
const LONGEST_GAP = 10_000_000;

/**
 * Like `detachValue`, but long text is not copied. Text such as `@all .= $x` grows with each
 * record, and copying it each time would take quadratic time.
 */
export function keepGrowing(value: Value): Value {
  return typeof value === "string" && value.length > LONGEST_COPIED_AGAIN
    ? value
    : detachValue(value);
}

export function requireKey(key: Value): string {
  const name = keyOf(key);
  if (name === undefined) throw failure(`a key must be a string or an int, not ${describe(key)}`);
  return name;
}

export function requireMap(value: Value, target: string): ValueMap {
  if (value instanceof Map) return value;
  throw failure(`only a map can be assigned to ${target}, not ${describe(value)}`);
}

/** The map of a literal, from its keys and values in turn. A pair with an absent half is left out. */
export function mapOf(halves: Value[]): ValueMap {
  const map: ValueMap = new Map();
  for (let at = 0; at < halves.length; at += 2) {
    if (halves[at] === undefined || halves[at + 1] === undefined) continue;
    map.set(requireKey(halves[at]), halves[at + 1]);
  }
  return map;
}

/** The keys of an assignment, where an array stands for several; nothing if any is absent. */
export function pathOf(keys: Value[]): Value[] | undefined {
  const path = keys.some(Array.isArray) ? keys.flat() : keys;
  checkDepth(path.length);
  return path.length === 0 || path.includes(undefined) ? undefined : path;
}

/** Stores a value under a path, making the levels that are missing, and gives the outermost. */
export function storeAt(base: Value, path: readonly Value[], value: Value, level = 0): Value {
  if (level === path.length) return value;
  const key = path[level];
  const collection = isCollection(base) ? base : newLevel(base, key);
  if (collection instanceof Map) {
    const name = requireKey(key);
    const old = collection.get(name);
    const stored = storeAt(old, path, value, level + 1);
    if (old === undefined) addEntry(collection, detachText(name), stored);
    else if (stored !== old) collection.set(name, stored);
  } else {
    const offset = makeRoom(collection, key);
    collection[offset] = storeAt(collection[offset] ?? undefined, path, value, level + 1);
  }
  return collection;
}

/**
 * The fast path of `@sum[$a][$b] += $x`, for an entry that exists. It returns false if the general
 * path is needed.
 */
export function replaceEntry(parent: Value, key: Value, value: Value): boolean {
  const name = keyOf(key);
  if (name === undefined || !(parent instanceof Map)) return false;
  parent.set(name, value);
  return true;
}

/** As in Miller, an int makes an array of what was a scalar, but a map of what was absent. */
function newLevel(old: Value, key: Value): Collection {
  return old !== undefined && isInt(key) ? [] : new Map<string, Value>();
}

/** The offset for a position in an array, which is filled up to there with nulls. */
function makeRoom(array: Value[], key: Value): number {
  const position = integerOf(key);
  if (position === undefined) throw failure(`an array index must be an int, not ${describe(key)}`);
  if (position - array.length > LONGEST_GAP) {
    const reason = `the index ${position} is more than ${LONGEST_GAP} past the end of the array`;
    throw new MillraceError("LIMIT_EXCEEDED", reason);
  }
  while (array.length < position) addElement(array, null);
  const offset = offsetOf(position, array.length);
  if (offset < 0) {
    throw failure(`an array of ${array.length} has no index ${position}; indices start at 1`);
  }
  return offset;
}

/** Removes what is under a path, if anything is. Later elements of an array move up. */
export function removeAt(base: Value, [key, ...rest]: readonly Value[]): void {
  if (base instanceof Map) {
    const name = keyOf(key);
    if (name === undefined) return;
    if (rest.length > 0) removeAt(base.get(name), rest);
    else base.delete(name);
  } else if (Array.isArray(base)) {
    const offset = offsetOf(key, base.length);
    if (offset < 0) return;
    if (rest.length > 0) removeAt(base[offset], rest);
    else base.splice(offset, 1);
  }
}
