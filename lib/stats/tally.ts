import { isNumeric } from "../values/numbers.js";
import { characterCount, textOf } from "../text/text.js";
import { isEmpty, type TypeName, typeName, type Value } from "../values/value.js";
import { Extremes } from "./extremes.js";
import { Frequencies } from "./frequencies.js";
import { Moments } from "./moments.js";
import { Sample } from "./sample.js";
import { Sum } from "./sum.js";

export type Part = "sum" | "moments" | "extremes" | "sample" | "frequencies" | "lengths" | "types";

/** The parts that a tally keeps. With `empties`, an empty value counts like any other. */
export type Needs = Readonly<Partial<Record<Part | "empties", boolean>>>;

/**
 * What is known of the values of one field. Accumulators share its parts, so that five percentiles
 * keep one sample. Sums and moments pass over what is not a number, as Miller's do.
 */
export class Tally {
  count = 0;
  emptyCount = 0;
  readonly sum: Sum | undefined;
  readonly moments: Moments | undefined;
  readonly extremes: Extremes | undefined;
  readonly sample: Sample | undefined;
  readonly frequencies: Frequencies | undefined;
  readonly lengths: Extremes | undefined;
  /** How many values there are of each type, in first-seen order. */
  readonly types: Map<TypeName, number> | undefined;
  private readonly takesEmpties: boolean;

  constructor(needs: Needs) {
    this.sum = needs.sum ? new Sum() : undefined;
    this.moments = needs.moments ? new Moments() : undefined;
    this.extremes = needs.extremes ? new Extremes() : undefined;
    this.sample = needs.sample ? new Sample() : undefined;
    this.frequencies = needs.frequencies ? new Frequencies() : undefined;
    this.lengths = needs.lengths ? new Extremes() : undefined;
    this.types = needs.types ? new Map() : undefined;
    this.takesEmpties = needs.empties ?? false;
  }

  add(value: Value): void {
    if (isNumeric(value)) {
      this.sum?.add(value);
      this.moments?.add(value);
      this.extremes?.addNumber(value);
    } else {
      if (isEmpty(value)) {
        this.emptyCount++;
        if (!this.takesEmpties) return;
      }
      this.extremes?.addOther(value);
    }
    this.count++;
    this.sample?.add(value);
    this.frequencies?.add(value);
    this.lengths?.addNumber(characterCount(textOf(value)));
    if (this.types) {
      const type = typeName(value);
      this.types.set(type, (this.types.get(type) ?? 0) + 1);
    }
  }
}
