import { Shape } from "../../../records/shape.js";
import { detachText } from "../../../values/detach.js";
import { shapeOfFields } from "./field-names.js";
import { checkFieldCount } from "../reading/limits.js";

/** After so many `repeats`, it pays a scanner to prepare for more records of the kind. */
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
