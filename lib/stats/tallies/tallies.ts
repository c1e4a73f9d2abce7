import type { BlockFile } from "../../aggregation/block-file.js";
import { doubleColumn } from "../../groups/columns.js";
import { NONE } from "../../groups/key-table.js";
import { isEmpty, type Value } from "../../values/value.js";
import { Extremes, Lengths } from "./extremes.js";
import { Frequencies } from "./frequencies.js";
import { Moments } from "./moments.js";
import { RunningSamples, Samples } from "./samples.js";
import { Sums } from "./sums.js";
import { TallyPart } from "./tally-part.js";
import { TypeCounts } from "./type-counts.js";
import { PLAIN, type ValueColumn } from "./value-column.js";

export type PartName =
  "sums" | "moments" | "extremes" | "samples" | "frequencies" | "lengths" | "types";

/**
 * The parts that tallies keep. With `empties`, an empty value counts like any other. With `running`,
 * results are read after each value.
 */
export type Needs = Readonly<Partial<Record<PartName | "empties" | "running", boolean>>>;

export function expectsNumbers({ sums, moments, extremes, samples }: Needs): boolean {
  return [sums, moments, extremes, samples].includes(true);
}

/**
 * A tally is what is known of the values of one field in one group. Tallies are known by their
 * numbers, and lie in columns. Accumulators share their parts, so that five percentiles keep one
 * sample. Sums and moments pass over what is not a number, as Miller's do.
 */
export class Tallies extends TallyPart {
  readonly sums: Sums | undefined;
  readonly moments: Moments | undefined;
  readonly extremes: Extremes | undefined;
  readonly samples: Samples | undefined;
  readonly frequencies: Frequencies | undefined;
  readonly lengths: Lengths | undefined;
  readonly types: TypeCounts | undefined;
  private readonly parts: TallyPart[] = [];
  private readonly counts = this.own(doubleColumn());
  private readonly emptyCounts = this.own(doubleColumn());
  private readonly takesEmpties: boolean;

  constructor(needs: Needs) {
    super();
    this.sums = this.partIf(needs.sums, Sums);
    this.moments = this.partIf(needs.moments, Moments);
    this.extremes = this.partIf(needs.extremes, Extremes);
    this.samples = this.partIf(needs.samples, needs.running ? RunningSamples : Samples);
    this.frequencies = this.partIf(needs.frequencies, Frequencies);
    this.lengths = this.partIf(needs.lengths, Lengths);
    this.types = this.partIf(needs.types, TypeCounts);
    this.takesEmpties = needs.empties ?? false;
  }

  get valuesSize(): number {
    return (this.samples?.memorySize ?? 0) + (this.frequencies?.memorySize ?? 0);
  }

  spillValues(file: BlockFile): void {
    this.samples?.spill(file);
    this.frequencies?.spill(file);
  }

  countOf(tally: number): number {
    return this.counts.reserve(tally + 1)[tally];
  }

  emptyCountOf(tally: number): number {
    return tally < this.emptyCounts.length ? this.emptyCounts.data[tally] : 0;
  }

  add(tally: number, value: Value): void {
    if (!this.count(tally, isEmpty(value))) return;
    this.sums?.add(tally, value);
    this.moments?.add(tally, value);
    this.extremes?.add(tally, value);
    this.samples?.add(tally, value);
    this.frequencies?.add(tally, value);
    this.lengths?.add(tally, value);
    this.types?.add(tally, value);
  }

  /** It changes `tallies` to `NONE` for the values that do not count. */
  addAll(tallies: Int32Array, values: ValueColumn, tallyCount: number): void {
    const forms = values.forms.data;
    const counts = this.counts.reserve(tallyCount);
    for (let index = 0, { length } = values; index < length; index++) {
      const tally = tallies[index];
      if (tally === NONE) continue;
      if (forms[index] >= PLAIN) counts[tally]++;
      else if (!this.count(tally, isEmpty(values.at(index)))) tallies[index] = NONE;
    }
    for (const part of this.parts) part.addAll(tallies, values, tallyCount);
  }

  merge(other: this, from: number, into: number): void {
    this.counts.reserve(into + 1)[into] += other.countOf(from);
    const empties = other.emptyCountOf(from);
    if (empties > 0) this.emptyCounts.reserve(into + 1)[into] += empties;
    for (let index = 0; index < this.parts.length; index++) {
      this.parts[index].merge(other.parts[index], from, into);
    }
  }

  /** Counts a value, and tells whether the parts are to have it. */
  private count(tally: number, isValueEmpty: boolean): boolean {
    if (isValueEmpty) {
      this.emptyCounts.reserve(tally + 1)[tally]++;
      if (!this.takesEmpties) return false;
    }
    this.counts.reserve(tally + 1)[tally]++;
    return true;
  }

  private partIf<Part extends TallyPart>(
    isNeeded: boolean | undefined,
    PartClass: new () => Part,
  ): Part | undefined {
    if (!isNeeded) return undefined;
    const part = this.own(new PartClass());
    this.parts.push(part);
    return part;
  }
}
