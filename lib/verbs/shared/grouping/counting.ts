// How often each combination of values occurs, for the verbs that count.
import { setImmediate as nextTurn } from "node:timers/promises";
import { RowCounts, FirstOrigins } from "../../../aggregation/counts.js";
import { SummaryLogic } from "../../../aggregation/summary-logic.js";
import { type KeyRules, RowKeys } from "../../../groups/row-keys.js";
import type { RowRun } from "../../../groups/row-run.js";
import * as type from "../../../options/option-types.js";
import type { InputFile } from "../../../records/origin.js";
import { Row } from "../../../records/row.js";
import type { Work } from "../../../stream/step.js";
import type { VerbContext, VerbLogic } from "../../../stream/verb.js";
import { prepending } from "../shapes.js";

export const countOutput = {
  type: type.name,
  flag: "-o",
  default: "count",
  help: "The name of the field for the count.",
};

/** Compares the named fields, or without them the names and values of all but the excluded ones. */
export function comparing(fields?: readonly string[], excluded: readonly string[] = []): KeyRules {
  if (fields) return { fields };
  return {
    fields: ({ names }) => names.filter((name) => !excluded.includes(name)),
    areRecords: true,
  };
}

/** Stores the count in the row of a group's fields. */
export type CountSetter = (row: Row, count: number) => void;

/** Gives a row for each combination. */
export class Counter extends SummaryLogic<RowCounts> {
  constructor(
    rules: KeyRules,
    private readonly setCount: CountSetter,
    context: VerbContext,
  ) {
    super(new RowKeys({ keepsValues: true, ...rules }), () => new RowCounts(), context);
  }

  protected read(run: RowRun): void {
    this.keys.addAll(run, this.batch);
  }

  protected addBatch(counts: RowCounts, groups: Int32Array): void {
    counts.addAll(groups, this.batch.size);
  }

  protected override isBatchCompact(): boolean {
    return true;
  }

  protected complete(row: Row, counts: RowCounts, group: number): void {
    this.setCount(row, counts.of(group));
  }
}

/** Gives the first record of each kind, which keeps its `NR` and its file. */
class RecordCounter extends SummaryLogic<FirstOrigins> {
  private rows: Row[] = [];

  constructor(
    rules: KeyRules,
    private readonly setCount: CountSetter,
    context: VerbContext,
  ) {
    const files: InputFile[] = [];
    super(new RowKeys({ keepsValues: true, ...rules }), () => new FirstOrigins(files), context);
  }

  protected read(run: RowRun): void {
    if (this.keys.addAll(run, this.batch)) this.rows.push(...run.rows);
  }

  protected addBatch(origins: FirstOrigins, groups: Int32Array): void {
    origins.addAll(groups, this.rows);
  }

  protected override resetBatch(): void {
    super.resetBatch();
    this.rows = [];
  }

  protected complete(row: Row, origins: FirstOrigins, group: number): void {
    this.setCount(row.placeAt(origins.of(group)), origins.counts.of(group));
  }
}

/** Gives one record for each combination, with its count at the end or else in front. */
export function countEach(
  rules: KeyRules,
  output: string,
  context: VerbContext,
  { inFront = false } = {},
): VerbLogic {
  const setCount = inFront ? prepending(output) : appending(output);
  return new (rules.areRecords ? RecordCounter : Counter)(rules, setCount, context);
}

export function appending(output: string): CountSetter {
  return (row, count) => {
    row.set(output, count);
  };
}

/** Gives one record, with the number of combinations. */
export class CombinationCounter extends Counter {
  constructor(
    rules: KeyRules,
    private readonly output: string,
    context: VerbContext,
  ) {
    super({ ...rules, keepsValues: false }, appending(output), context);
  }

  override *end(): Work<Row> {
    this.flush();
    let count = this.aggregation.table.size;
    for (const { table } of this.aggregation.spilledGroups()) {
      count += table.size;
      yield nextTurn();
    }
    yield Row.from([[this.output, count]]);
  }
}
