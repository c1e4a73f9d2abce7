import { detachValue } from "../values/detach.js";
import type { Value } from "../values/value.js";

/** The latest values of a field, one for each record. It is absent where a record lacked the field. */
export class Series {
  /** How many values have been added, counting those that are forgotten. */
  length = 0;
  private readonly ring: Value[] = [];

  constructor(private readonly capacity: number) {}

  /** The index of the oldest value that is still known. */
  get start(): number {
    return Math.max(this.length - this.capacity, 0);
  }

  add(value: Value): void {
    this.ring[this.length++ % this.capacity] = detachValue(value);
  }

  /** Absent before the first value and after the last. */
  at(index: number): Value {
    return index < 0 || index >= this.length ? undefined : this.ring[index % this.capacity];
  }
}
