import type { BlockFile } from "../../aggregation/block-file.js";
import { doubleColumn } from "../../groups/columns.js";
import { GroupLists } from "../../groups/group-lists.js";
import { KeyList } from "../../groups/key-list.js";
import { KeyTable, NONE } from "../../groups/key-table.js";
import { textOf } from "../../text/text.js";
import { NINE } from "../../values/characters.js";
import { detachValue } from "../../values/detach.js";
import { copyValue, isEmpty, type Value } from "../../values/value.js";
import { ValueByValuePart } from "./tally-part.js";
import { ValueColumn } from "./value-column.js";
import { ValueRuns, type ValueVisitor } from "./value-runs.js";

/** About the bytes that one distinct value takes, with the room that its columns keep to grow. */
const ENTRY_SIZE = 150;

/** The text of a value, or the number that prints as that text, which saves printing numbers. */
function keyOf(value: Value): string | number {
  if (typeof value === "number" && Number.isFinite(value)) return value;
  const text = textOf(value);
  if (text.charCodeAt(0) > NINE) return text;
  const number = Number(text);
  return Number.isFinite(number) && textOf(number) === text ? number : text;
}

/**
 * The value with the highest score so far. Of several with that score, it is the one seen first.
 */
class Leader {
  value: Value = "";
  private score = -Infinity;
  private arrival = Infinity;

  offer(values: ValueColumn, index: number, score: number, arrival: number): void {
    if (score < this.score || (score === this.score && arrival > this.arrival)) return;
    this.value = values.at(index);
    this.score = score;
    this.arrival = arrival;
  }
}

/** Is given each distinct value, and a number that is lower the earlier it was first seen. */
type DistinctVisitor = (values: ValueColumn, index: number, count: number, arrival: number) => void;

/** How often each value occurs. Values are told apart by their text, so `1` is not `1.0`. */
export class Frequencies extends ValueByValuePart {
  private readonly lists = this.own(new GroupLists());
  private readonly values = this.own(new ValueColumn());
  private readonly counts = this.own(doubleColumn());
  /**
   * Maps a tally and a value to its entry in `lists`. It is not packed, since merging uses only
   * that of the instance that is merged into.
   */
  private readonly table = new KeyTable();
  private readonly key = new KeyList();
  private runs: ValueRuns | undefined = undefined;

  override get memorySize(): number {
    return super.memorySize + this.table.memorySize;
  }

  override clear(): void {
    this.forgetValues();
    this.runs = undefined;
  }

  add(tally: number, value: Value): void {
    this.addCount(tally, value, 1);
  }

  merge(other: this, from: number, into: number): void {
    for (let entry = other.lists.first(from); entry !== NONE; entry = other.lists.next(entry)) {
      this.addCount(into, other.values.at(entry), other.counts.data[entry]);
    }
  }

  spill(file: BlockFile): void {
    (this.runs ??= new ValueRuns(file)).addRun(this.lists.groupCount, (tally, visitor) => {
      this.visitInMemory(tally, visitor);
    });
    this.forgetValues();
  }

  distinctCount(tally: number): number {
    if (!this.runs) return this.lists.lengthOf(tally);
    let count = 0;
    this.visit(tally, () => count++);
    return count;
  }

  /** In first-seen order. */
  distinctValues(tally: number): Value[] {
    const found: [number, Value][] = [];
    this.visit(tally, (values, index, _, arrival) => found.push([arrival, values.at(index)]));
    return found.sort(([a], [b]) => a - b).map(([, value]) => value);
  }

  mostFrequent(tally: number, { withEmpty = true } = {}): Value {
    const leader = new Leader();
    this.visit(tally, (values, index, count, arrival) => {
      if (withEmpty || !isEmpty(values.at(index))) leader.offer(values, index, count, arrival);
    });
    return copyValue(leader.value);
  }

  leastFrequent(tally: number): Value {
    const leader = new Leader();
    this.visit(tally, (values, index, count, arrival) => {
      leader.offer(values, index, -count, arrival);
    });
    return copyValue(leader.value);
  }

  private forgetValues(): void {
    super.clear();
    this.table.clear();
  }

  private keyFor(tally: number, value: Value): KeyList {
    const { key } = this;
    const text = keyOf(value);
    key.reset();
    key.addInt(tally);
    if (typeof text === "number") key.addDouble(text);
    else key.addText(text);
    key.endKey();
    return key;
  }

  private addCount(tally: number, value: Value, count: number): number {
    const entry = this.table.add(this.keyFor(tally, value), 0);
    if (entry === this.lists.size) this.values.set(this.lists.add(tally), detachValue(value));
    this.counts.reserve(entry + 1)[entry] += count;
    return entry;
  }

  private visitInMemory(tally: number, visitor: DistinctVisitor): void {
    for (let entry = this.lists.first(tally); entry !== NONE; entry = this.lists.next(entry)) {
      visitor(this.values, entry, this.counts.data[entry], entry);
    }
  }

  private visit(tally: number, visitor: DistinctVisitor): void {
    const { runs } = this;
    if (!runs || runs.lengthOf(tally) === 0) {
      this.visitInMemory(tally, visitor);
      return;
    }
    // A value may be in several runs. If there are too many to count at once, each pass takes a share.
    const passes = Math.ceil((runs.lengthOf(tally) * ENTRY_SIZE) / runs.file.readingLimit);
    for (let pass = 0; pass < passes; pass++) {
      const share = new Frequencies();
      const arrivals = doubleColumn();
      let arrival = 0;
      const gather: ValueVisitor = (values, index, count) => {
        arrival++;
        const value = values.at(index);
        if (passes > 1 && (this.keyFor(0, value).hashOf(0, 0) >>> 0) % passes !== pass) return;
        const entry = share.addCount(0, value, count);
        arrivals.reserve(entry + 1)[entry] ||= arrival;
      };
      runs.visit(tally, gather);
      this.visitInMemory(tally, gather);
      share.visitInMemory(0, (values, index, count) => {
        visitor(values, index, count, arrivals.data[index]);
      });
    }
  }
}
