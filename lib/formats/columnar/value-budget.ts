import type { Value } from "../../values/value.js";
import { tooLarge } from "../core/binary/damage.js";

/** Roughly the bytes that an item takes in memory, and that a map does. */
const ITEM_SIZE = 8;
const MAP_SIZE = 64;

/** Limits the size of one nested value. A few bytes of a file can claim a billion items. */
export class ValueBudget {
  private spent = 0;

  constructor(private readonly maxRecordBytes: number) {}

  reset(): void {
    this.spent = 0;
  }

  /** Counts a value, apart from the items in it, and gives it back. */
  spend(value: Value): Value {
    if (typeof value === "string" || Buffer.isBuffer(value)) this.spent += value.length;
    this.spent += typeof value === "object" && value !== null ? MAP_SIZE : ITEM_SIZE;
    if (this.spent <= this.maxRecordBytes) return value;
    throw tooLarge(`a value is larger than ${this.maxRecordBytes} bytes`);
  }
}
