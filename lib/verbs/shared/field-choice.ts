// Finding the fields that options name.
import { perShape, type Shape } from "../../records/shape.js";
import type { Regex } from "../../text/regex/regex.js";

/** The position of each field in a shape, or -1. */
export function eachPositionOf(fields: readonly string[]): (shape: Shape) => number[] {
  return perShape((shape) => fields.map((field) => shape.positionOf(field)));
}

/** The positions of those of the fields that each shape has; without fields, of all. */
export function chosenPositions(fields?: readonly string[]): (shape: Shape) => number[] {
  const chosen = fields && new Set(fields);
  return perShape((shape) =>
    shape.names.flatMap((name, position) => ((chosen?.has(name) ?? true) ? [position] : [])),
  );
}

export function matchesAny(regexes: readonly Regex[], name: string): boolean {
  return regexes.some((regex) => regex.test(name));
}

/** The names that match the first regex, then those that match the second, and so on. */
export function namesMatching({ names }: Shape, regexes: readonly Regex[]): string[] {
  return regexes.flatMap((regex) => names.filter((name) => regex.test(name)));
}
