import { collate } from "../values/ordering.js";
import type { Value } from "../values/value.js";

/** The entries with the greatest values so far, or the least, best first. */
export class Leaders<Entry extends { readonly value: Value }> {
  readonly entries: Entry[] = [];

  constructor(
    private readonly count: number,
    private readonly leastFirst: boolean,
  ) {}

  /**
   * Where a value would stand, or -1 if it is not among the best. It goes before the first equal
   * one that bisection meets, which gives ties the order that they have in Miller.
   */
  placeFor(value: Value): number {
    const { entries, count } = this;
    let low = 0;
    let high = entries.length - 1;
    if (high < 0 || this.compare(value, high) < 0) return high + 1 < count ? high + 1 : -1;
    for (;;) {
      const middle = (low + high) >>> 1;
      const order = this.compare(value, middle);
      if (order === 0) return middle;
      if (middle === low) return order > 0 ? low : high;
      if (order > 0) high = middle;
      else low = middle;
    }
  }

  /** Gives back the entry that drops out, if one does. */
  insert(place: number, entry: Entry): Entry | undefined {
    this.entries.splice(place, 0, entry);
    return this.entries.length > this.count ? this.entries.pop() : undefined;
  }

  /** Above zero if the value is better than the one at a place. */
  private compare(value: Value, place: number): number {
    const order = collate(value, this.entries[place].value);
    return this.leastFirst ? -order : order;
  }
}
