import { checkDepth, isCollection, type Value, type ValueMap } from "./value.js";

/** Hands each leaf of a value to `put`, under its path. An empty collection is the text `{}` or `[]`. */
export function flattenValue(
  path: string,
  value: Value,
  separator: string,
  put: (path: string, leaf: Value) => void,
  depth = 0,
): void {
  if (!isCollection(value)) {
    put(path, value);
    return;
  }
  checkDepth(depth);
  if (Array.isArray(value)) {
    if (value.length === 0) put(path, "[]");
    value.forEach((inner, index) => {
      flattenValue(`${path}${separator}${index + 1}`, inner, separator, put, depth + 1);
    });
    return;
  }
  if (value.size === 0) put(path, "{}");
  for (const [key, inner] of value) {
    flattenValue(path + separator + key, inner, separator, put, depth + 1);
  }
}

/** The keys that a flattened name stands for; a name such as `No.` or `a..b` stands for itself. */
export function pathOf(name: string, separator: string): string[] {
  const keys = name.split(separator);
  return keys.includes("") ? [name] : keys;
}

/**
 * Undoes flattening, for the names that `isChosen` accepts. A name such as `a.b` stays flat where
 * `a` is a field too, before or after it, so that neither value is lost.
 */
export function unflattenEntries(
  entries: Iterable<readonly [string, Value]>,
  separator: string,
  isChosen: (topName: string) => boolean = () => true,
): ValueMap {
  const result: ValueMap = new Map();
  const built = new Set<ValueMap>();
  const pending = new Map(entries);
  for (const [name, value] of pending) {
    pending.delete(name);
    const keys = pathOf(name, separator);
    checkDepth(keys.length);
    const nests = isChosen(keys[0]) && !isShadowed(keys, separator, pending);
    const parent = nests ? parentFor(result, keys, built) : undefined;
    const last = keys[keys.length - 1];
    if (parent && !parent.has(last)) parent.set(last, unflattenLeaf(value));
    else result.set(name, value);
  }
  restoreArrays(result, built);
  return result;
}

/** Whether a field that is yet to come would overwrite the map that a path leads through. */
function isShadowed(keys: string[], separator: string, pending: ValueMap): boolean {
  let prefix = keys[0];
  for (let depth = 1; depth < keys.length; depth++) {
    if (pending.has(prefix)) return true;
    prefix += separator + keys[depth];
  }
  return false;
}

/** The map that a leaf belongs in; nothing if putting it there would overwrite another value. */
function parentFor(root: ValueMap, keys: string[], built: Set<ValueMap>): ValueMap | undefined {
  let parent = root;
  for (const key of keys.slice(0, -1)) {
    const found = parent.has(key) ? parent.get(key) : new Map<string, Value>();
    if (!(found instanceof Map)) return undefined;
    // A map that was a field's value may be shared, so it is copied before it is changed.
    const child = built.has(found) ? found : new Map(found);
    built.add(child);
    parent.set(key, child);
    parent = child;
  }
  return parent;
}

function restoreArrays(map: ValueMap, built: Set<ValueMap>): void {
  for (const [key, inner] of map) {
    if (!(inner instanceof Map) || !built.has(inner)) continue;
    restoreArrays(inner, built);
    if (hasArrayKeys(inner)) map.set(key, [...inner.values()]);
  }
}

/** Whether the keys are 1, 2, 3 and so on. */
export function hasArrayKeys(map: ValueMap): boolean {
  return map.size > 0 && [...map.keys()].every((key, index) => key === String(index + 1));
}

export function unflattenLeaf(value: Value): Value {
  if (value === "{}") return new Map();
  return value === "[]" ? [] : value;
}
