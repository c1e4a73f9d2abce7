import { limitExceeded, type Sandbox } from "../../sandbox/gate.js";
import { ELEMENT_SIZE, sizeOf } from "../../sandbox/size.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { isCollection, type Value } from "../../values/value.js";
import { index } from "./indexing.js";

/** Going through this much of a value counts as one step. */
const BYTES_PER_STEP = 32;

/**
 * What a sandboxed program has spent on the current record or block. Its compiled code calls these
 * methods.
 */
export class Budget {
  private steps = 0;
  private bytes = 0;
  private stepsSinceAudit = 0;

  /** `kept` are the collections that last from record to record. */
  constructor(
    readonly limits: Sandbox,
    private readonly kept: Value[],
  ) {}

  /** Starts the budget of the next record or block. */
  renew(): void {
    this.stepsSinceAudit += this.steps;
    this.steps = 0;
    this.bytes = 0;
    // What is kept cannot grow faster than steps are spent, so it need not be measured each time.
    const { memory } = this.limits;
    if (this.stepsSinceAudit * BYTES_PER_STEP < memory) return;
    this.stepsSinceAudit = 0;
    if (sizeOf(this.kept, memory) > memory) {
      throw limitExceeded(`the program keeps more than ${memory} bytes in variables`, "memory");
    }
  }

  step(count: number): void {
    if ((this.steps += count) <= this.limits.steps) return;
    throw limitExceeded(`the program took more than ${this.limits.steps} steps`, "steps");
  }

  /** Charges for going through a value, and gives it back. */
  read(value: Value): Value {
    this.measure(value);
    return value;
  }

  /** Charges for a new value, and gives it back. */
  made(value: Value): Value {
    this.allocate(this.measure(value));
    return value;
  }

  /** Charges for assigning a value to a target that copies collections and shares text. */
  copied(value: Value): Value {
    return isCollection(value) ? this.made(value) : value;
  }

  /** Charges for two joined texts. Only the shorter counts as new, so that text can be added to. */
  joined(result: Value, left: Value, right: Value): Value {
    this.allocate(Math.min(this.measure(result), sizeOf(left), sizeOf(right)));
    return result;
  }

  /** A regex engine may try each part of the pattern at each place in the text. */
  search(text: Value, pattern: Value): void {
    this.step((this.measure(text) * this.measure(pattern)) / BYTES_PER_STEP ** 2);
  }

  /** Charges for setting the entry under a path, with the levels and array elements that it adds. */
  setEntry(base: Value, path: readonly Value[]): void {
    path.reduce((level, key) => {
      const entry = this.entryOf(level, key);
      const isInArray = level !== undefined && !(level instanceof Map) && isNumeric(key);
      const length = Array.isArray(level) ? level.length : 0;
      const gap = isInArray ? Math.max(toDouble(key) - length, 0) : 0;
      const added = gap * ELEMENT_SIZE + (entry === undefined ? ELEMENT_SIZE + sizeOf(key) : 0);
      this.allocate(added);
      this.step(added / BYTES_PER_STEP);
      return entry;
    }, base);
  }

  /** Charges for removing the entry under a path, which in an array moves those after it. */
  removeEntry(base: Value, path: readonly Value[]): void {
    path.reduce((level, key) => {
      if (Array.isArray(level)) this.step(level.length / BYTES_PER_STEP);
      return this.entryOf(level, key);
    }, base);
  }

  private entryOf(level: Value, key: Value): Value {
    this.step(1);
    this.measure(key);
    return isCollection(level) ? index(level, key) : undefined;
  }

  private measure(value: Value): number {
    const { memory } = this.limits;
    const size = sizeOf(value, memory);
    if (size > memory) throw limitExceeded(`a value has grown past ${memory} bytes`, "memory");
    this.step(size / BYTES_PER_STEP);
    return size;
  }

  private allocate(bytes: number): void {
    const { memory } = this.limits;
    if ((this.bytes += bytes) <= memory) return;
    throw limitExceeded(`the program made more than ${memory} bytes of values`, "memory");
  }
}
