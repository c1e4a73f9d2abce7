import type { Origin } from "../records/origin.js";
import type { Row } from "../records/row.js";
import { Batch, BATCH_SIZE, type Host } from "./step.js";

/**
 * Each new batch starts as a slice of this array. That is faster than growing an empty array, and
 * V8 then sees only one kind of array here.
 */
const PLACEHOLDERS: (Row | string)[] = "".padEnd(4 * BATCH_SIZE).split("");

/** Gathers the items of one batch after another. */
export class BatchBuilder {
  size = 0;
  private items = PLACEHOLDERS.slice(0, 1);

  get last(): Row | string | undefined {
    return this.size > 0 ? this.items[this.size - 1] : undefined;
  }

  add(item: Row | string): void {
    this.items[this.size++] = item;
  }

  /**
   * Adds printed text between the rows if the host prints inline. Otherwise it is printed at once.
   */
  print(text: string, host: Host): void {
    if (host.printsInline) this.add(text);
    else host.print(text);
  }

  take(input: Origin): Batch {
    const { items, size } = this;
    items.length = size;
    // The next batch is likely to be as long.
    this.items = PLACEHOLDERS.slice(0, size + (size >> 3) + 1);
    this.size = 0;
    return new Batch(items, input);
  }
}
