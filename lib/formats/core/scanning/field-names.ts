// From the names that were read to the shape of a row.
import { Shape } from "../../../records/shape.js";
import { detachText } from "../../../values/detach.js";
import { checkFieldCount } from "../reading/limits.js";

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
  // The shape must count as renamed, or a writer would copy the repeated names from the input.
  const positions = names.map((_, position) => `#${position}`);
  return Shape.of(positions).arrange(
    positions.map((old, at) => [(dedupe ? unique : names)[at], old]),
  );
}

/** After so many `repeats`, a scanner makes a template for records with these names. */
export const REPEATS_FOR_TEMPLATE = 4;

/**
 * Finds the shapes of records that spell out their names, as DKVP and JSON do. Most records have
 * the names of the one before, which can be confirmed in place, without cutting them out.
 */
export class NameTracker {
  /** How many records in a row have had the names of the one before. A scanner may reset it. */
  repeats = 0;
  private names: string[] = [];
  private shape = Shape.empty;
  private count = 0;
  private hasChanged = false;

  constructor(private readonly dedupe: boolean) {}

  startRecord(): void {
    this.count = 0;
  }

  /** The name that the last record had at this point. */
  get expected(): string | undefined {
    return this.count < this.names.length ? this.names[this.count] : undefined;
  }

  addExpected(): void {
    this.count++;
  }

  add(name: string): void {
    if (name !== this.expected) {
      checkFieldCount(this.count + 1);
      this.names[this.count] = detachText(name);
      this.hasChanged = true;
    }
    this.count++;
  }

  endRecord(): Shape {
    if (this.hasChanged || this.count !== this.names.length) {
      this.names.length = this.count;
      this.shape = shapeOfFields(this.names, this.dedupe);
      this.hasChanged = false;
      this.repeats = 0;
    } else {
      this.repeats++;
    }
    return this.shape;
  }
}

/** Like `startsWith`, which is slower for the short names of fields. */
export function hasTextAt(text: string, part: string, at: number): boolean {
  if (at + part.length > text.length) return false;
  for (let index = 0; index < part.length; index++) {
    if (text.charCodeAt(at + index) !== part.charCodeAt(index)) return false;
  }
  return true;
}
