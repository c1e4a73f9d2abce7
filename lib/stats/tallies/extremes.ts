import { doubleColumn, SideTable } from "../../groups/columns.js";
import { NONE } from "../../groups/key-table.js";
import { characterCount, textOf } from "../../text/text.js";
import { detachValue } from "../../values/detach.js";
import { float, isFloat, isNumeric, magnitude } from "../../values/numbers.js";
import { collate } from "../../values/ordering.js";
import { isCollection, type Value } from "../../values/value.js";
import { keptValue } from "../kept-value.js";
import { TallyPart, ValueByValuePart } from "./tally-part.js";
import { isFloatForm, PLAIN, ValueColumn } from "./value-column.js";

/** How many numbers there were. */
const COUNT = 0;
const HAS_FLOAT = 1;
const LOW = 2;
const HIGH = 3;
const STRIDE = 4;

/**
 * The least and the greatest values. Numbers sort before all other values, and a numeric result is
 * a float if any of the numbers was.
 */
export class Extremes extends TallyPart {
  private readonly column = this.own(doubleColumn());
  /** The bounds that are ints past 2^53, by their index in the column. */
  private readonly largeBounds = this.own(new SideTable<bigint>());
  /**
   * The first number of each tally. If it stays the only one, it is the result, with its spelling.
   */
  private readonly firstNumbers = this.own(new ValueColumn());
  private readonly leastOthers = this.own(new ValueColumn());
  private readonly greatestOthers = this.own(new ValueColumn());

  add(tally: number, value: Value): void {
    if (!isNumeric(value)) {
      this.addOther(tally, value);
      return;
    }
    const bounds = this.reserve(tally);
    const at = STRIDE * tally;
    if (bounds[at + COUNT]++ === 0) {
      this.firstNumbers.set(tally, keptValue(value));
      resetBounds(bounds, at);
    }
    if (isFloat(value)) bounds[at + HAS_FLOAT] = 1;
    this.widen(at, magnitude(value));
  }

  addAll(tallies: Int32Array, values: ValueColumn, tallyCount: number): void {
    const bounds = this.reserve(tallyCount - 1);
    const doubles = values.doubles.data;
    const forms = values.forms.data;
    for (let index = 0, { length } = values; index < length; index++) {
      const tally = tallies[index];
      if (tally === NONE) continue;
      const double = doubles[index];
      if (forms[index] < PLAIN || Number.isNaN(double) || !this.largeBounds.isEmpty) {
        this.add(tally, values.at(index));
        continue;
      }
      const at = STRIDE * tally;
      if (bounds[at + COUNT]++ === 0) {
        this.firstNumbers.copy(tally, values, index);
        resetBounds(bounds, at);
      }
      if (bounds[at + HAS_FLOAT] === 0 && isFloatForm(double, forms[index])) {
        bounds[at + HAS_FLOAT] = 1;
      }
      if (double < bounds[at + LOW]) bounds[at + LOW] = double;
      if (double > bounds[at + HIGH]) bounds[at + HIGH] = double;
    }
  }

  merge(other: this, from: number, into: number): void {
    this.addOther(into, other.leastOthers.at(from));
    this.addOther(into, other.greatestOthers.at(from));
    const theirs = other.reserve(from);
    const source = STRIDE * from;
    if (theirs[source + COUNT] === 0) return;
    const bounds = this.reserve(into);
    const at = STRIDE * into;
    if (bounds[at + COUNT] === 0) {
      this.firstNumbers.copy(into, other.firstNumbers, from);
      resetBounds(bounds, at);
    }
    bounds[at + COUNT] += theirs[source + COUNT];
    bounds[at + HAS_FLOAT] ||= theirs[source + HAS_FLOAT];
    this.widen(at, other.boundAt(source + LOW));
    this.widen(at, other.boundAt(source + HIGH));
  }

  least(tally: number): Value {
    const hasNumbers = this.reserve(tally)[STRIDE * tally + COUNT] > 0;
    const other = hasNumbers ? undefined : this.leastOthers.at(tally);
    return other === undefined ? this.typedBound(tally, LOW) : other;
  }

  greatest(tally: number): Value {
    const other = this.greatestOthers.at(tally);
    return other === undefined ? this.typedBound(tally, HIGH) : other;
  }

  private reserve(tally: number): Float64Array {
    return this.column.reserve(STRIDE * (tally + 1));
  }

  private addOther(tally: number, value: Value): void {
    if (value === undefined || isCollection(value)) return;
    const least = this.leastOthers.at(tally);
    if (least === undefined || collate(value, least) < 0) {
      this.leastOthers.set(tally, detachValue(value));
    }
    const greatest = this.greatestOthers.at(tally);
    if (greatest === undefined || collate(value, greatest) > 0) {
      this.greatestOthers.set(tally, detachValue(value));
    }
  }

  private widen(at: number, size: number | bigint): void {
    const isNaN = Number.isNaN(size);
    if (isNaN || size < this.boundAt(at + LOW)) this.setBound(at + LOW, size);
    if (isNaN || size > this.boundAt(at + HIGH)) this.setBound(at + HIGH, size);
  }

  private boundAt(index: number): number | bigint {
    return this.largeBounds.get(index) ?? this.column.data[index];
  }

  private setBound(index: number, size: number | bigint): void {
    if (typeof size === "bigint") {
      this.largeBounds.set(index, size);
    } else {
      this.largeBounds.delete(index);
      this.column.data[index] = size;
    }
  }

  private typedBound(tally: number, which: number): Value {
    const bounds = this.reserve(tally);
    const at = STRIDE * tally;
    if (bounds[at + COUNT] === 0) return "";
    if (bounds[at + COUNT] === 1) return this.firstNumbers.at(tally);
    const size = this.boundAt(at + which);
    return bounds[at + HAS_FLOAT] === 0 ? size : float(Number(size));
  }
}

/** Sets bounds that any number replaces. */
function resetBounds(bounds: Float64Array, at: number): void {
  bounds[at + LOW] = Infinity;
  bounds[at + HIGH] = -Infinity;
}

/** The least and the greatest lengths of values, in characters. */
export class Lengths extends ValueByValuePart {
  readonly extremes = this.own(new Extremes());

  add(tally: number, value: Value): void {
    this.extremes.add(tally, characterCount(textOf(value)));
  }

  merge(other: this, from: number, into: number): void {
    this.extremes.merge(other.extremes, from, into);
  }
}
