import { Shape } from "../../../records/shape.js";

/**
 * The shape of fields that were read in this order. A repeated name `x` becomes `x_2`, or with
 * `dedupe` off it keeps its first place and takes the last value.
 */
export function shapeOfFields(names: readonly string[], dedupe: boolean): Shape {
  const plain = Shape.of(names);
  if (plain.size === names.length) return plain;

  const taken = new Set(names);
  const counts = new Map<string, number>();
  const unique = names.map((name) => {
    let count = counts.get(name) ?? 0;
    let candidate = name;
    if (++count > 1) {
      while (taken.has((candidate = `${name}_${count}`))) count++;
      taken.add(candidate);
    }
    counts.set(name, count);
    return candidate;
  });
  // Going by the positions marks the shape as renamed, so that no writer copies the old names.
  const positions = names.map((_, position) => `#${position}`);
  return Shape.of(positions).arrange(
    positions.map((old, at) => [(dedupe ? unique : names)[at], old]),
  );
}
