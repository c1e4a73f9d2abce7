import { detachValue } from "../values/detach.js";
import { detachText } from "../values/text.js";
import { copyValue, type Value } from "../values/value.js";

/** How often each value occurs. Values are told apart by their text, so `1` is not `1.0`. */
export class Frequencies {
  /** The distinct values, in first-seen order. */
  readonly values: Value[] = [];
  private readonly counts: number[] = [];
  private readonly indexes = new Map<string, number>();

  add(value: Value, text: string): void {
    const index = this.indexes.get(text);
    if (index !== undefined) {
      this.counts[index]++;
      return;
    }
    const key = detachText(text);
    this.indexes.set(key, this.values.length);
    this.values.push(value === text ? key : detachValue(value));
    this.counts.push(1);
  }

  mostFrequent(): Value {
    return this.firstWithBest((count, best) => count > best);
  }

  leastFrequent(): Value {
    return this.firstWithBest((count, best) => count < best);
  }

  private firstWithBest(beats: (count: number, best: number) => boolean): Value {
    const { counts } = this;
    if (counts.length === 0) return "";
    let best = 0;
    for (let index = 1; index < counts.length; index++) {
      if (beats(counts[index], counts[best])) best = index;
    }
    return copyValue(this.values[best]);
  }
}
