import { type Group, Grouping } from "../../groups/grouping.js";
import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import type { PairAccumulator } from "../../stats/pair-accumulators.js";
import { PairTally } from "../../stats/pair-tally.js";
import type { VerbContext } from "../../stream/verb.js";
import { eachPositionOf } from "../shared/field-choice.js";
import { numberReader } from "../shared/field-numbers.js";

/** The tally of each pair that a group has had, by the index of its x in the fields. */
export type Tallies = Map<number, PairTally>;

/** The pairs of fields, from reading them to writing their results. */
export class Pairs {
  readonly grouping: Grouping<Tallies>;
  readonly positionsIn: (shape: Shape) => number[];
  readonly numberAt: ReturnType<typeof numberReader>;
  /** For each index of an x and each accumulator, the names of the results. */
  private readonly outputNames: string[][][] = [];
  private readonly keepsPairs: boolean;

  constructor(
    readonly fields: readonly string[],
    groupBy: readonly string[],
    readonly accumulators: readonly PairAccumulator[],
    isVerbose: boolean,
    context: VerbContext,
  ) {
    this.grouping = new Grouping(groupBy, (): Tallies => new Map());
    this.positionsIn = eachPositionOf(fields);
    this.numberAt = numberReader("stats2", context);
    this.keepsPairs = accumulators.some(({ keepsPairs }) => keepsPairs);
    for (let index = 0; index < fields.length; index += 2) {
      this.outputNames[index] = accumulators.map((accumulator) =>
        accumulator.names(fields[index], fields[index + 1], isVerbose),
      );
    }
  }

  /** Adds the pairs of a row to its group, and tells `onAdded` of each. */
  add(row: Row, onAdded?: Pairs["write"]): Group<Tallies> | undefined {
    const group = this.grouping.groupOf(row);
    if (!group) return undefined;
    const positions = this.positionsIn(row.shape);
    for (let index = 0; index < positions.length; index += 2) {
      const x = this.numberAt(row, positions[index]);
      const y = this.numberAt(row, positions[index + 1]);
      if (x === undefined || y === undefined) continue;
      let tally = group.state.get(index);
      if (!tally) group.state.set(index, (tally = new PairTally(this.keepsPairs)));
      tally.add(x, y);
      onAdded?.(row, index, tally);
    }
    return group;
  }

  readonly write = (row: Row, index: number, tally: PairTally): void => {
    this.accumulators.forEach((accumulator, which) => {
      const results = accumulator.results(tally);
      this.outputNames[index][which].forEach((name, at) => {
        row.set(name, results[at]);
      });
    });
  };
}
