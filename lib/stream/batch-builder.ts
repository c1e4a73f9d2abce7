import type { Origin } from "../records/origin.js";
import type { Row } from "../records/row.js";
import { Batch, BATCH_SIZE, type Host } from "./step.js";

/**
 * A filled array to copy each new batch from. That is faster than growing an empty one, and V8 then
 * sees only one kind of array here.
 */
const ROOM: (Row | string)[] = "".padEnd(4 * BATCH_SIZE).split("");

/** Gathers the items of one batch after another. */
export class BatchBuilder {
  size = 0;
  private items = ROOM.slice(0, 1);

  get last(): Row | string | undefined {
    return this.size > 0 ? this.items[this.size - 1] : undefined;
  }

  add(item: Row | string): void {
    this.items[this.size++] = item;
  }

  /** Prints text in its place among the rows, or at once in the library. */
  print(text: string, host: Host): void {
    if (host.printsInline) this.add(text);
    else host.print(text);
  }

  take(input: Origin): Batch {
    const { items, size } = this;
    items.length = size;
    // The next batch is likely to be as long.
    this.items = ROOM.slice(0, size + (size >> 3) + 1);
    this.size = 0;
    return new Batch(items, input);
  }
}
