const INDEX = /^(?:0|[1-9]\d*)$/;

/**
 * JavaScript lists keys such as `2031` first, in ascending order. This puts each back behind the
 * key that it followed in the original; new ones go to the end.
 */
export function restoreOrder(keys: string[], original: readonly string[]): string[] {
  if (original.length === 0 || keys.length === 0 || !INDEX.test(keys[0])) return keys;

  const unplaced = new Set(keys);
  const leading: string[] = [];
  const followers = new Map<string, string[]>();
  let current = leading;
  for (const key of original) {
    if (!unplaced.has(key)) continue;
    if (INDEX.test(key)) {
      current.push(key);
      unplaced.delete(key);
    } else {
      followers.set(key, (current = []));
    }
  }

  const named = keys.filter((key) => !INDEX.test(key));
  const added = [...unplaced].filter((key) => INDEX.test(key));
  return [...leading, ...named.flatMap((key) => [key, ...(followers.get(key) ?? [])]), ...added];
}
