import type { Row } from "../../records/row.js";
import type { Shape } from "../../records/shape.js";
import type { PairAccumulator } from "../../stats/pair-accumulators.js";
import { PairTallies, type PairTally } from "../../stats/pair-tallies.js";
import type { VerbContext } from "../../stream/verb.js";
import type { Numeric } from "../../values/value.js";
import { eachPositionOf } from "../shared/field-choice.js";
import { numberReader } from "../shared/field-numbers.js";

/** The pairs of fields, from reading them to writing their results. */
export class Pairs {
  readonly positionsIn: (shape: Shape) => number[];
  readonly numberAt: ReturnType<typeof numberReader>;
  /** For each pair and each accumulator, the names of the results. */
  private readonly outputNames: string[][][] = [];
  private readonly keepsPairs: boolean;

  constructor(
    readonly fields: readonly string[],
    readonly accumulators: readonly PairAccumulator[],
    isVerbose: boolean,
    context: VerbContext,
  ) {
    this.positionsIn = eachPositionOf(fields);
    this.numberAt = numberReader("stats2", context);
    this.keepsPairs = accumulators.some(({ keepsPairs }) => keepsPairs);
    for (let index = 0; index < fields.length; index += 2) {
      this.outputNames[index / 2] = accumulators.map((accumulator) =>
        accumulator.names(fields[index], fields[index + 1], isVerbose),
      );
    }
  }

  newTallies(): PairTallies {
    return new PairTallies(this.outputNames.length, this.keepsPairs);
  }

  /** Hands on each pair of which a row has both numbers, with its index among the pairs. */
  read(row: Row, take: (pair: number, x: Numeric, y: Numeric) => void): void {
    const positions = this.positionsIn(row.shape);
    for (let index = 0; index < positions.length; index += 2) {
      const x = this.numberAt(row, positions[index]);
      const y = this.numberAt(row, positions[index + 1]);
      if (x !== undefined && y !== undefined) take(index / 2, x, y);
    }
  }

  /** The pairs that a group has had, each with its tally. */
  talliesOf(tallies: PairTallies, group: number): [number, PairTally][] {
    return this.outputNames
      .map((_, pair): [number, PairTally] => [pair, tallies.tallyOf(group, pair)])
      .filter(([, { count }]) => count > 0);
  }

  write(row: Row, pair: number, tally: PairTally): void {
    this.accumulators.forEach((accumulator, which) => {
      const results = accumulator.results(tally);
      this.outputNames[pair][which].forEach((name, at) => {
        row.set(name, results[at]);
      });
    });
  }
}
