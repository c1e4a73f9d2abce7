import type { Value } from "../../values/value.js";
import { type Needs, Tallies } from "./tallies.js";

/** Clearing costs more than a small tally does, so it waits for this many tallies and values. */
const MOST_ADDITIONS = 1024;

/** Tallies that are each filled, read and dropped, one after the other. */
export class ScratchTallies {
  readonly tallies: Tallies;
  /** The number of the current tally. */
  tally = 0;
  private additions = 0;

  constructor(needs: Needs) {
    this.tallies = new Tallies(needs);
  }

  /** Several tallies can be filled side by side: `offset` counts from the current one. */
  add(value: Value, offset = 0): void {
    this.tallies.add(this.tally + offset, value);
    this.additions++;
  }

  /** Drops this many tallies from the current one on, and goes on to an empty one. */
  next(count = 1): void {
    this.tally += count;
    if (this.tally + this.additions < MOST_ADDITIONS) return;
    this.tallies.clear();
    this.tally = 0;
    this.additions = 0;
  }
}
