import { doubleColumn } from "../../groups/columns.js";
import { isNumeric } from "../../values/numbers.js";
import { collate } from "../../values/ordering.js";
import type { Value } from "../../values/value.js";
import type { Sorted } from "../percentile.js";
import { PLAIN } from "./value-column.js";
import type { ValueLists } from "./value-lists.js";

/** A range of up to this many numbers is sorted by insertion. */
const SHORT_RANGE = 12;

/** Reads the values of a list in the order of `Sample`, but sorts only around what is asked for. */
export class Selection implements Sorted {
  private readonly numbers = doubleColumn();
  private others: Value[] = [];
  private hasSpellings = false;
  /** The indexes in `numbers` that have their final number, with none greater before them. */
  private settled: number[] = [];
  private lists: ValueLists | undefined = undefined;
  private list = 0;

  get length(): number {
    return this.numbers.length + this.others.length;
  }

  /**
   * Loads a list. It returns false if the list has NaN, or a number such as a bigint that is not
   * stored as a double.
   */
  prepare(lists: ValueLists, list: number): boolean {
    const { values } = lists;
    const doubles = values.doubles.data;
    const forms = values.forms.data;
    const numbers = this.numbers.reserve(lists.lengthOf(list));
    const others: Value[] = [];
    let count = 0;
    let highestForm = PLAIN;
    lists.visitBlocks(list, (start, end) => {
      let filled = count;
      let highest = highestForm;
      for (let index = start; index < end; index++) {
        highest = Math.max(highest, forms[index]);
        if (forms[index] >= PLAIN && !Number.isNaN(doubles[index])) {
          numbers[filled++] = doubles[index];
        } else {
          others.push(values.at(index));
        }
      }
      count = filled;
      highestForm = highest;
    });
    this.lists = lists;
    this.list = list;
    this.numbers.length = count;
    this.hasSpellings = highestForm > PLAIN;
    this.settled = [];
    this.others = others;
    if (others.some(isNumeric)) return false;
    if (others.length > 1) others.sort(collate);
    return true;
  }

  at(index: number): Value {
    const { data, length } = this.numbers;
    if (index >= length) return this.others[index - length];
    let low = 0;
    let high = length - 1;
    for (const known of this.settled) {
      if (known <= index) low = Math.max(low, known + 1);
      if (known >= index) high = Math.min(high, known - 1);
    }
    select(data, low, high, index);
    this.settled.push(index);
    return this.hasSpellings ? this.spelled(data[index], index) : data[index];
  }

  clear(): void {
    this.numbers.clear();
    this.others = [];
    this.lists = undefined;
  }

  /** Among equal numbers, those with a spelling come first, in the order in which they were added. */
  private spelled(double: number, index: number): Value {
    const { lists } = this;
    if (!lists) return double;
    const { values } = lists;
    const doubles = values.doubles.data;
    const forms = values.forms.data;
    const spelled: number[] = [];
    lists.visitBlocks(this.list, (start, end) => {
      for (let at = start; at < end; at++) {
        if (doubles[at] === double && forms[at] > PLAIN) spelled.push(at);
      }
    });
    const numbers = this.numbers.data;
    let equalBefore = 0;
    for (let at = 0; at < index && equalBefore < spelled.length; at++) {
      if (numbers[at] === double) equalBefore++;
    }
    return equalBefore < spelled.length ? values.at(spelled[equalBefore]) : double;
  }
}

/** Hoare's quickselect: puts at an index the number that sorting a range would put there. */
function select(numbers: Float64Array, first: number, last: number, index: number): void {
  let low = first;
  let high = last;
  while (high - low >= SHORT_RANGE) {
    // With a random pivot, no input can be crafted to be slow. The result does not depend on it.
    const pivot = numbers[low + Math.floor(Math.random() * (high - low + 1))];
    const greater = partition(numbers, low, high, pivot, false);
    if (index < greater) {
      high = greater - 1;
    } else if (greater > low) {
      low = greater;
    } else {
      // The pivot is the least, so the numbers that equal it are set apart, or no range would shrink.
      low = partition(numbers, low, high, pivot, true);
      if (index < low) return;
    }
  }
  for (let next = low + 1; next <= high; next++) {
    const number = numbers[next];
    let at = next;
    for (; at > low && number < numbers[at - 1]; at--) numbers[at] = numbers[at - 1];
    numbers[at] = number;
  }
}

/**
 * Moves the numbers below a pivot to the front, and gives the index after them. It swaps every number
 * instead of branching on it, since the processor could not predict such a branch.
 */
function partition(
  numbers: Float64Array,
  low: number,
  high: number,
  pivot: number,
  withEqual: boolean,
): number {
  let end = low;
  for (let at = low; at <= high; at++) {
    const number = numbers[at];
    numbers[at] = numbers[end];
    numbers[end] = number;
    end += withEqual ? Number(number <= pivot) : Number(number < pivot);
  }
  return end;
}
