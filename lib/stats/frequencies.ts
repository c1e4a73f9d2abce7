import { NINE } from "../values/characters.js";
import { detachText, detachValue } from "../values/detach.js";
import { textOf } from "../text/text.js";
import { copyValue, type Value } from "../values/value.js";

type Key = string | number;

/** The text of a value, or the number that prints as that text, which saves printing numbers. */
function keyOf(value: Value): Key {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const text = textOf(value);
  if (text.charCodeAt(0) > NINE) return text;
  const number = Number(text);
  return Number.isFinite(number) && textOf(number) === text ? number : text;
}

/** How often each value occurs. Values are told apart by their text, so `1` is not `1.0`. */
export class Frequencies {
  /** The distinct values, in first-seen order. */
  readonly values: Value[] = [];
  private readonly counts: number[] = [];
  private readonly indexes = new Map<Key, number>();

  add(value: Value): void {
    const key = keyOf(value);
    const index = this.indexes.get(key);
    if (index !== undefined) {
      this.counts[index]++;
      return;
    }
    const keptKey = typeof key === "string" ? detachText(key) : key;
    this.indexes.set(keptKey, this.values.length);
    this.values.push(value === key ? keptKey : detachValue(value));
    this.counts.push(1);
  }

  /** The commonest value, or the commonest of those that are eligible. */
  mostFrequent(isEligible?: (value: Value) => boolean): Value {
    return this.firstWithBest((count, best) => count > best, isEligible);
  }

  leastFrequent(): Value {
    return this.firstWithBest((count, best) => count < best);
  }

  private firstWithBest(
    beats: (count: number, best: number) => boolean,
    isEligible: (value: Value) => boolean = () => true,
  ): Value {
    const { counts, values } = this;
    let best = -1;
    for (let index = 0; index < counts.length; index++) {
      const isBetter = best < 0 || beats(counts[index], counts[best]);
      if (isBetter && isEligible(values[index])) best = index;
    }
    return best < 0 ? "" : copyValue(values[best]);
  }
}
