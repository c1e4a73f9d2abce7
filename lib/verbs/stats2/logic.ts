// The three forms of stats2: a summary, running results, and fitted values.
import { byGroup } from "../../aggregation/by-group.js";
import { SummaryLogic } from "../../aggregation/summary-logic.js";
import { Grouping } from "../../groups/grouping.js";
import { NONE } from "../../groups/key-table.js";
import { RowKeys } from "../../groups/row-keys.js";
import type { RowRun } from "../../groups/row-run.js";
import type { Row } from "../../records/row.js";
import { ascendingNumbers, RowStore } from "../../sorting/row-store.js";
import { NO_FIT } from "../../stats/pair-accumulators.js";
import type { PairTallies } from "../../stats/pair-tallies.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { float } from "../../values/numbers.js";
import type { Numeric, Value } from "../../values/value.js";
import type { Pairs } from "./pairs.js";

type Names = readonly string[];

interface Observation {
  readonly rowIndex: number;
  readonly pair: number;
  readonly x: Numeric;
  readonly y: Numeric;
}

export class FinalResults extends SummaryLogic<PairTallies> {
  private observations: Observation[] = [];
  private rowCount = 0;

  constructor(
    private readonly pairs: Pairs,
    groupBy: Names,
    context: VerbContext,
  ) {
    super(new RowKeys({ fields: groupBy, keepsValues: true }), () => pairs.newTallies(), context);
  }

  /** The numbers are read at once, so that an error names the line of its row. */
  override row(row: Row): void {
    super.row(row);
    if (!this.keys.positionsIn(row)) return;
    this.pairs.read(row, this.observe);
    this.rowCount++;
  }

  protected read(run: RowRun): void {
    this.keys.addAll(run, this.batch);
  }

  protected addBatch(tallies: PairTallies, groups: Int32Array): void {
    for (const { rowIndex, pair, x, y } of this.observations) {
      if (groups[rowIndex] !== NONE) tallies.add(groups[rowIndex], pair, x, y);
    }
  }

  protected override resetBatch(): void {
    super.resetBatch();
    this.observations = [];
    this.rowCount = 0;
  }

  protected complete(row: Row, tallies: PairTallies, group: number): void {
    const { pairs } = this;
    for (const [pair, tally] of pairs.talliesOf(tallies, group)) pairs.write(row, pair, tally);
  }

  private readonly observe = (pair: number, x: Numeric, y: Numeric): void => {
    this.observations.push({ rowIndex: this.rowCount, pair, x, y });
  };
}

export function runningResults(pairs: Pairs, groupBy: Names, context: VerbContext): VerbLogic {
  return byGroup(context, {
    fields: groupBy,
    check(row) {
      pairs.read(row, () => undefined);
    },
    create(emit) {
      const tallies = pairs.newTallies();
      return {
        memorySize: () => tallies.memorySize,
        row(row, group) {
          if (group !== NONE) {
            pairs.read(row, (pair, x, y) => {
              tallies.add(group, pair, x, y);
              pairs.write(row, pair, tallies.tallyOf(group, pair));
            });
          }
          emit(row);
        },
      };
    },
  });
}

interface Predictor {
  /** The index of its x among the verb's fields. */
  readonly index: number;
  readonly output: string;
  predict(x: Numeric): Value;
}

function predictorsOf(pairs: Pairs, tallies: PairTallies, group: number): Predictor[] {
  const { fields, accumulators } = pairs;
  const curves = accumulators.flatMap(({ curve }) => curve ?? []);
  return pairs.talliesOf(tallies, group).flatMap(([pair, tally]) =>
    curves.map((curve) => {
      const index = 2 * pair;
      const output = `${fields[index]}_${fields[index + 1]}_${curve.name}_fit`;
      if (tally.count < 2) return { index, output, predict: () => "" };
      const fit = curve.fit(tally);
      return { index, output, predict: (x: Numeric) => (fit ? float(fit.predict(x)) : NO_FIT) };
    }),
  );
}

export function fitting(pairs: Pairs, groupBy: Names, context: VerbContext): VerbLogic {
  const grouping = new Grouping({ fields: groupBy });
  const tallies = pairs.newTallies();
  const held = new RowStore(context.settings, [ascendingNumbers]);
  return {
    row(row) {
      const group = grouping.groupOf(row);
      if (group === NONE) return;
      pairs.read(row, (pair, x, y) => {
        tallies.add(group, pair, x, y);
      });
      held.add(row, [group]);
    },
    *end() {
      let group = NONE;
      let predictors: Predictor[] = [];
      for (const row of held.drain()) {
        if (grouping.groupOf(row) !== group) predictors = predictorsOf(pairs, tallies, ++group);
        const positions = pairs.positionsIn(row.shape);
        for (const predictor of predictors) {
          const { index, output } = predictor;
          if (positions[index] < 0 || positions[index + 1] < 0) continue;
          const x = pairs.numberAt(row, positions[index]);
          row.set(output, x === undefined ? "" : predictor.predict(x));
        }
        yield row;
      }
    },
    close() {
      held.close();
    },
  };
}
