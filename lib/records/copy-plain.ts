import { checkDepth } from "../values/value.js";

/**
 * A deep copy of the objects, arrays, maps and sets that a program handed in. An instance of any
 * other class, such as a `Date`, stands for one value and goes out as the object that came in.
 */
export function copyPlain(plain: unknown, depth = 0): unknown {
  if (typeof plain !== "object" || plain === null) return plain;
  checkDepth(depth);
  const copy = (inner: unknown): unknown => copyPlain(inner, depth + 1);
  const prototype = Object.getPrototypeOf(plain) as object | null;
  switch (prototype) {
    case Array.prototype:
      return (plain as unknown[]).map(copy);
    case Set.prototype:
      return new Set(Array.from(plain as Set<unknown>, copy));
    case Map.prototype:
      return new Map(Array.from(plain as Map<unknown, unknown>, ([key, one]) => [key, copy(one)]));
    case null:
    case Object.prototype:
      // An object with `toJSON` is not copied. Its properties were never checked, and may be
      // circular.
      return "toJSON" in plain ? plain : copyProperties(plain, prototype, copy);
    default:
      return plain;
  }
}

function copyProperties(
  object: object,
  prototype: object | null,
  copy: (inner: unknown) => unknown,
): object {
  // Spreading keeps a property named __proto__ as one, so that assigning to it below is safe.
  const result: Record<string, unknown> = { ...object };
  for (const [key, inner] of Object.entries(result)) {
    if (typeof inner === "object") result[key] = copy(inner);
  }
  return prototype ? result : (Object.setPrototypeOf(result, null) as object);
}
