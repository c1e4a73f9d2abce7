import type { BlockFile } from "../../aggregation/block-file.js";
import { NONE } from "../../groups/key-table.js";
import { detachValue } from "../../values/detach.js";
import { EXACT_DIGITS } from "../../values/doubles.js";
import { isNumeric, toDouble } from "../../values/numbers.js";
import { Numeral, type Numeric, type Value } from "../../values/value.js";
import { keptValue } from "../kept-value.js";
import type { Sorted } from "../percentile.js";
import { isPlainDouble, Sample, sizeOfSamples } from "../sample.js";
import { Narrowing } from "./narrowing.js";
import { Selection } from "./selection.js";
import { SpilledSample } from "./spilled-sample.js";
import { TallyPart } from "./tally-part.js";
import { FLOAT, BOXED, PLAIN, type ValueColumn } from "./value-column.js";
import { ValueLists } from "./value-lists.js";
import { ValueRuns, type ValueVisitor } from "./value-runs.js";

/** About the bytes that a value takes while its sample is put in order. */
const VALUE_SIZE = 40;

/** All the values of each tally, to be read in order once they are in. */
export class Samples extends TallyPart {
  private readonly lists = this.own(new ValueLists());
  private runs: ValueRuns | undefined = undefined;
  private readonly selection = new Selection();
  /** The tally that was read last, since several percentiles of it may be wanted. */
  private lastTally = NONE;
  private lastSorted: Sorted = [];

  override clear(): void {
    super.clear();
    this.selection.clear();
    this.runs = undefined;
    this.lastTally = NONE;
  }

  add(tally: number, value: Value): void {
    const { values } = this.lists;
    const index = this.lists.extend(tally);
    if (!isNumeric(value)) {
      values.set(index, detachValue(value));
      return;
    }
    const form = formOf(value);
    if (form === BOXED) values.set(index, keptValue(value));
    else values.setDouble(index, toDouble(value), form);
  }

  addAll(tallies: Int32Array, values: ValueColumn): void {
    const { lists } = this;
    const doubles = values.doubles.data;
    const forms = values.forms.data;
    const { doubles: ownDoubles, forms: ownForms } = lists.values;
    for (let index = 0, { length } = values; index < length; index++) {
      const tally = tallies[index];
      if (tally === NONE) continue;
      if (forms[index] === BOXED) {
        this.add(tally, values.at(index));
      } else {
        const at = lists.extend(tally);
        ownDoubles.data[at] = doubles[index];
        ownForms.data[at] = forms[index];
      }
    }
  }

  merge(other: this, from: number, into: number): void {
    this.lists.append(other.lists, from, into);
  }

  spill(file: BlockFile): void {
    (this.runs ??= new ValueRuns(file)).addRun(this.lists.tallyCount, (tally, visitor) => {
      this.lists.visit(tally, visitor);
    });
    this.lists.clear();
  }

  /** The values of a tally in order. The result is valid only until the next call. */
  sorted(tally: number): Sorted {
    if (tally !== this.lastTally) {
      this.lastSorted = this.onDisk(tally) ?? this.inMemory(tally);
      this.lastTally = tally;
    }
    return this.lastSorted;
  }

  meanDeviation(tally: number): Value {
    return (this.onDisk(tally) ?? this.sampleOf(tally)).meanDeviation();
  }

  private visit(tally: number, visitor: ValueVisitor): void {
    this.runs?.visit(tally, visitor);
    this.lists.visit(tally, visitor);
  }

  /** A reader for a tally whose values are too many for memory, or nothing if they fit. */
  private onDisk(tally: number): SpilledSample | undefined {
    const { runs } = this;
    if (!runs) return undefined;
    const length = runs.lengthOf(tally) + this.lists.lengthOf(tally);
    const capacity = runs.file.readingLimit / VALUE_SIZE;
    if (length <= capacity) return undefined;
    return new SpilledSample(length, runs.file.readingLimit, (visitor) => {
      this.visit(tally, visitor);
    });
  }

  private inMemory(tally: number): Sorted {
    let { lists } = this;
    let list = tally;
    if (this.runs) {
      const gathered = new ValueLists();
      this.visit(tally, (values, index) => {
        gathered.values.copy(gathered.extend(0), values, index);
      });
      [lists, list] = [gathered, 0];
    }
    const whole = (): Sorted =>
      this.selection.prepare(lists, list) ? this.selection : this.sampleOf(tally);
    return Narrowing.suits(lists, list) ? new Narrowing(lists, list, whole) : whole();
  }

  private sampleOf(tally: number): Sample {
    const sample = new Sample();
    this.visit(tally, (values, index) => {
      sample.add(values.at(index));
    });
    return sample;
  }
}

/** With few enough digits, `toFixed` gives such a text back from its double, unless that is -0. */
const ENDS_IN_ZERO = /^-?(?:0|[1-9]\d*)\.\d*0$/;

function formOf(number: Numeric): number {
  if (number instanceof Numeral && number.isFloat && !Object.is(number.value, -0)) {
    const { text } = number;
    if (text === undefined) return FLOAT;
    const isFixed = text.length <= EXACT_DIGITS && ENDS_IN_ZERO.test(text);
    if (isFixed && Number(text) === number.value) {
      return FLOAT + text.length - text.indexOf(".") - 1;
    }
  }
  return isPlainDouble(number) ? PLAIN : BOXED;
}

/** Samples that are read after each value, and so are kept in order. They neither merge nor spill. */
export class RunningSamples extends Samples {
  private readonly samples: Sample[] = [];
  private valueCount = 0;

  override get memorySize(): number {
    return sizeOfSamples(this.samples.length, this.valueCount);
  }

  override add(tally: number, value: Value): void {
    this.sorted(tally).add(value);
    this.valueCount++;
  }

  override sorted(tally: number): Sample {
    return (this.samples[tally] ??= new Sample());
  }

  override meanDeviation(tally: number): Value {
    return this.sorted(tally).meanDeviation();
  }
}
