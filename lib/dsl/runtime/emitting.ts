// Turns variables and maps into records, by the rules of Miller's emit statements.
import { Row } from "../../records/row.js";
import { textOf } from "../../values/text.js";
import { copyValue, isCollection, type Value, type ValueMap } from "../../values/value.js";

export interface RowTarget {
  row(row: Row): void;
}

/** A value with the name that it goes by, which a map literal or `$*` does not have. */
export type Emitted = readonly [name: string | undefined, value: Value];

type Entry = readonly [string, Value];

export interface EmitStyle {
  /** `emitp`: the name stays in front of a map's keys. */
  readonly isPrefixed: boolean;
  /** The values stand side by side in parentheses. */
  readonly isLashed: boolean;
}

const NAMELESS = "_";

/** `emit` and `emitp`. Each of `levels` names the field that takes the keys of one level. */
export function emit(target: RowTarget, style: EmitStyle, all: Emitted[], levels: Value[]): void {
  if (levels.length > 0) {
    if (levels.includes(undefined) || !all.every(([, value]) => value instanceof Map)) return;
    splitByLevels(target, style, all, levels.map(textOf), []);
    return;
  }
  const present = all.filter(([, value]) => value !== undefined);
  if (present.length === 0) return;
  const [[, first]] = present;
  if (style.isPrefixed || !(first instanceof Map)) {
    send(target, fieldsOf(present, style.isPrefixed));
  } else if (style.isLashed) {
    splay(target, fieldsOf(present, true, true));
  } else if (hasCollection(first)) {
    splay(target, first);
  } else {
    send(target, first);
  }
}

/** `emit @*`, which takes the variables one after another. */
export function emitEach(
  target: RowTarget,
  style: EmitStyle,
  all: ValueMap,
  levels: Value[],
): void {
  if (levels.length > 0 && ![...all.values()].every((value) => value instanceof Map)) return;
  for (const variable of all) emit(target, style, [variable], levels);
}

/** `emitf` keeps the names of maps and `emit1` does not. Neither splits anything up. */
export function emitOne(target: RowTarget, all: Emitted[], keepsNames: boolean): void {
  const present = all.filter(([, value]) => value !== undefined);
  if (present.length > 0) send(target, fieldsOf(present, keepsNames));
}

/** The keys of the first map lead; the others give what they have under the same key. */
function splitByLevels(
  target: RowTarget,
  style: EmitStyle,
  maps: readonly Emitted[],
  levels: readonly string[],
  keysSoFar: readonly Entry[],
): void {
  const depth = keysSoFar.length;
  // Miller keeps the name of a lone variable from the second level on, even without the prefix.
  const keepsNames = style.isPrefixed || (!style.isLashed && depth > 0);
  for (const [key, leading] of maps[0][1] as ValueMap) {
    const keys: Entry[] = [...keysSoFar, [levels[depth], key]];
    const below = maps.map(([name, map]): Emitted => [name, (map as ValueMap).get(key)]);
    if (leading instanceof Map && keys.length < levels.length) {
      const deeper = below.filter(([, value]) => value instanceof Map);
      splitByLevels(target, style, deeper, levels, keys);
    } else {
      send(target, [...keys, ...fieldsOf(below, keepsNames)]);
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

function fieldsOf(values: readonly Emitted[], keepsNames: boolean, keepsAll = false): Entry[] {
  return values.flatMap(([name, value]): Entry[] => {
    const isSpread = !keepsAll && (!keepsNames || name === undefined);
    return isSpread && value instanceof Map ? [...value] : [[name ?? NAMELESS, value]];
  });
}

function hasCollection(map: ValueMap): boolean {
  for (const value of map.values()) if (isCollection(value)) return true;
  return false;
}

function send(target: RowTarget, fields: Iterable<Entry>): void {
  const row = new Row();
  for (const [name, value] of fields) if (value !== undefined) row.set(name, copyValue(value));
  target.row(row);
}
