// Turns variables and maps into records, by the rules of Miller's emit statements.
import { Row } from "../../records/row.js";
import { textOf } from "../../text/text.js";
import { guardHeap } from "../../values/heap-guard.js";
import { type Value, type ValueMap } from "../../values/value.js";
import { addFields } from "./fields.js";

export interface RowTarget {
  row(row: Row): void;
}

/** A value with the name that it goes by. */
export type Entry = readonly [name: string, value: Value];

/**
 * `emit`, or with `isPrefixed` `emitp`, of one value or of several side by side. Each of `levels`
 * names the field that takes the keys of one level.
 */
export function emit(target: RowTarget, isPrefixed: boolean, all: Entry[], levels: Value[]): void {
  if (levels.length > 0) {
    if (levels.includes(undefined) || !all.every(isMap)) return;
    // Miller keeps the name of a lone variable from the second level on, even without the prefix.
    const namedFrom = isPrefixed ? 0 : all.length === 1 ? 1 : Infinity;
    splitByLevels({ target, levels: levels.map(textOf), namedFrom }, all, []);
    return;
  }
  const present = all.filter(([, value]) => value !== undefined);
  if (present.length === 0) return;
  if (isPrefixed) send(target, present);
  else if (present[0][1] instanceof Map) splay(target, present);
  else send(target, [], present);
}

/** `@*`, `$*` and a map literal have no name, so each of their entries is emitted under its own. */
export function emitEach(
  target: RowTarget,
  isPrefixed: boolean,
  map: Value,
  levels: Value[],
): void {
  if (!(map instanceof Map)) return;
  if (levels.length > 0 && ![...map].every(isMap)) return;
  for (const entry of map) emit(target, isPrefixed, [entry], levels);
}

export function emit1(target: RowTarget, entry: Entry): void {
  if (entry[1] !== undefined) send(target, [], [entry]);
}

interface Split {
  readonly target: RowTarget;
  readonly levels: readonly string[];
  /** From this level on, a map that is left over stays under the name of its variable. */
  readonly namedFrom: number;
}

/**
 * Makes a record for each key of the first map. The other maps add what they hold under the same
 * key.
 */
function splitByLevels(split: Split, maps: readonly Entry[], keysSoFar: readonly Entry[]): void {
  const level = keysSoFar.length;
  for (const [key, leading] of maps[0][1] as ValueMap) {
    const keys: Entry[] = [...keysSoFar, [split.levels[level], key]];
    const below = maps.map(([name, map]): Entry => [name, (map as ValueMap).get(key)]);
    if (leading instanceof Map && keys.length < split.levels.length) {
      splitByLevels(split, below.filter(isMap), keys);
    } else if (level >= split.namedFrom) {
      send(split.target, keys.concat(below));
    } else {
      send(split.target, keys, below);
    }
  }
}

/** A record for each entry. A map that starts with a map is split up in turn. */
function splay(target: RowTarget, entries: Iterable<Entry>): void {
  for (const entry of entries) {
    const [, value] = entry;
    if (!(value instanceof Map)) send(target, [entry]);
    else if (value.values().next().value instanceof Map) splay(target, value);
    else send(target, value);
  }
}

function isMap([, value]: Entry): boolean {
  return value instanceof Map;
}

/** One record: the `named` values under their names, then the `others` with their maps spread out. */
export function send(
  target: RowTarget,
  named: Iterable<Entry>,
  others: readonly Entry[] = [],
): void {
  const row = new Row();
  addFields(row, named);
  for (const entry of others) addFields(row, entry[1] instanceof Map ? entry[1] : [entry]);
  target.row(row);
  guardHeap(1);
}
