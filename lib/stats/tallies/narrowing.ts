import type { Value } from "../../values/value.js";
import type { Sorted } from "../percentile.js";
import { Selection } from "./selection.js";
import { PLAIN } from "./value-column.js";
import { ValueLists } from "./value-lists.js";

/** A shorter list is as quick to select from as a whole. */
const SHORTEST_LIST = 1 << 16;

const PROBES = 1 << 13;

/** Four standard deviations of the number of probes below a place, so the bounds hardly ever miss it. */
const MARGIN = 2 * Math.sqrt(PROBES);

/** Each range takes a pass over the list, so after this many the whole list is cheaper. */
const MOST_RANGES = 8;

/**
 * Finds a few order statistics of a long list of numbers, after Floyd and Rivest. A sample of the
 * numbers gives two bounds around the wanted one, and only the numbers between those are copied and
 * selected from.
 */
export class Narrowing implements Sorted {
  readonly length: number;
  private readonly probes: Float64Array;
  private readonly range = new Selection();
  /** How many numbers are below the range. */
  private below = 0;
  private rangeCount = 0;
  private whole: Sorted | undefined = undefined;

  /** `sortWhole` is the fallback, for when narrowing fails or does not pay. */
  constructor(
    private readonly lists: ValueLists,
    private readonly list: number,
    private readonly sortWhole: () => Sorted,
  ) {
    this.length = lists.lengthOf(list);
    const step = this.length / PROBES;
    const probes = new Float64Array(PROBES);
    let count = 0;
    let passed = 0;
    lists.visitBlocks(list, (start, end) => {
      for (; count < PROBES && count * step < passed + end - start; count++) {
        probes[count] = lists.values.doubles.data[start + Math.floor(count * step) - passed];
      }
      passed += end - start;
    });
    this.probes = probes.sort();
  }

  static suits(lists: ValueLists, list: number): boolean {
    return lists.lengthOf(list) >= SHORTEST_LIST;
  }

  at(index: number): Value {
    if (!this.whole && !this.holds(index)) {
      const isNarrowed = this.rangeCount++ < MOST_RANGES && this.narrowTo(index);
      if (!isNarrowed || !this.holds(index)) this.whole = this.sortWhole();
    }
    return this.whole ? this.whole.at(index) : this.range.at(index - this.below);
  }

  private holds(index: number): boolean {
    return index >= this.below && index < this.below + this.range.length;
  }

  /**
   * Loads the numbers around an index. It returns false if the list has anything but ordinary
   * numbers.
   */
  private narrowTo(index: number): boolean {
    const { values } = this.lists;
    const probe = Math.round((index / this.length) * PROBES);
    const low = probe > MARGIN ? this.probes[Math.floor(probe - MARGIN)] : -Infinity;
    const high = this.probes.at(Math.ceil(probe + MARGIN)) ?? Infinity;
    const inRange = new ValueLists();
    let belowAll = 0;
    let otherCount = 0;
    this.lists.visitBlocks(this.list, (start, end) => {
      const doubles = values.doubles.data;
      const forms = values.forms.data;
      let below = 0;
      for (let at = start; at < end; at++) {
        const double = doubles[at];
        // Sums of comparisons leave one branch, which is seldom taken and so is predicted.
        const isBelow = Number(double < low);
        below += isBelow;
        if (isBelow + Number(double > high) === 0) {
          inRange.values.copy(inRange.extend(0), values, at);
        }
        if (forms[at] < PLAIN) otherCount++;
      }
      belowAll += below;
    });
    this.below = belowAll;
    return otherCount === 0 && this.range.prepare(inRange, 0);
  }
}
