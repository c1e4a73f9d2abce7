import { ColumnSet, intColumn } from "../../groups/columns.js";
import { ValueColumn } from "./value-column.js";
import type { ValueVisitor } from "./value-runs.js";

/** For each list: where its first block starts, where its next value goes, and where that block ends. */
const START = 0;
const NEXT = 1;
const END = 2;
const LENGTH = 3;
const STRIDE = 4;

/** A block doubles the room of its list, up to this length. */
const LONGEST_BLOCK = 4096;

function blockLengthAfter(listLength: number): number {
  return Math.min(Math.max(listLength, 2), LONGEST_BLOCK);
}

/**
 * A growing list of values for each tally, all in one column. A list is a chain of blocks: the double
 * after a block says where the next one starts.
 */
export class ValueLists extends ColumnSet {
  readonly values = this.own(new ValueColumn());
  private readonly lists = this.own(intColumn());

  /** No tally from this one on has a value. */
  get tallyCount(): number {
    return this.lists.length / STRIDE;
  }

  lengthOf(tally: number): number {
    return tally < this.tallyCount ? this.lists.data[STRIDE * tally + LENGTH] : 0;
  }

  /** Makes a list longer by one, and gives the index in `values` at which the caller sets that one. */
  extend(tally: number): number {
    const at = STRIDE * tally;
    const lists = this.lists.reserve(at + STRIDE);
    if (lists[at + NEXT] === lists[at + END]) this.addBlock(at);
    lists[at + LENGTH]++;
    return lists[at + NEXT]++;
  }

  /** Adds the values of a list of another instance to one here. */
  append(other: ValueLists, from: number, into: number): void {
    const at = STRIDE * into;
    const lists = this.lists.reserve(at + STRIDE);
    other.visitBlocks(from, (first, end) => {
      for (let start = first; start < end;) {
        if (lists[at + NEXT] === lists[at + END]) this.addBlock(at);
        const count = Math.min(end - start, lists[at + END] - lists[at + NEXT]);
        this.values.copyRange(lists[at + NEXT], other.values, start, start + count);
        lists[at + NEXT] += count;
        lists[at + LENGTH] += count;
        start += count;
      }
    });
  }

  visit(tally: number, visitor: ValueVisitor): void {
    this.visitBlocks(tally, (start, end) => {
      for (let index = start; index < end; index++) visitor(this.values, index, 1);
    });
  }

  /** Visits the ranges of `values` that make up a list. */
  visitBlocks(tally: number, visitor: (start: number, end: number) => void): void {
    const length = this.lengthOf(tally);
    let start = this.lists.data[STRIDE * tally + START];
    for (let done = 0; done < length;) {
      const room = blockLengthAfter(done);
      visitor(start, start + Math.min(room, length - done));
      done += room;
      start = this.values.doubles.data[start + room];
    }
  }

  private addBlock(at: number): void {
    const lists = this.lists.data;
    const start = this.values.length;
    const end = start + blockLengthAfter(lists[at + LENGTH]);
    const doubles = this.values.doubles.reserve(end + 1);
    this.values.forms.reserve(end + 1);
    if (lists[at + LENGTH] === 0) lists[at + START] = start;
    else doubles[lists[at + END]] = start;
    lists[at + NEXT] = start;
    lists[at + END] = end;
  }
}
