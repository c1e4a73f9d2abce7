import { SummaryLogic } from "../../../aggregation/summary-logic.js";
import { isNullMarker } from "../../../formats/core/cleaning/null-markers.js";
import { NONE } from "../../../groups/key-table.js";
import { Numbering } from "../../../groups/numbering.js";
import { type FieldChooser, RowKeys } from "../../../groups/row-keys.js";
import type { RowRun } from "../../../groups/row-run.js";
import type { ColumnRun } from "../../../records/column-run.js";
import type { Row } from "../../../records/row.js";
import { perShape, type Shape } from "../../../records/shape.js";
import { FieldTallies } from "../../../stats/tallies/field-tallies.js";
import { FieldValues, type TallyInput } from "../../../stats/tallies/field-values.js";
import { expectsNumbers, type Needs, type Tallies } from "../../../stats/tallies/tallies.js";
import { BOXED } from "../../../stats/tallies/value-column.js";
import type { Work } from "../../../stream/step.js";
import type { VerbContext } from "../../../stream/verb.js";
import { ColumnTallies } from "./column-tallies.js";

/** Fields that are named, or chosen from each record's own. */
export type Fields = readonly string[] | FieldChooser;

/** The fields of which a verb keeps tallies. */
export class TalliedFields {
  readonly numbering: Numbering;
  readonly inputsIn: (shape: Shape) => TallyInput[];
  readonly namedCount: number;

  constructor(fields: Fields) {
    const isChosen = typeof fields === "function";
    this.numbering = new Numbering(isChosen ? [] : fields);
    this.namedCount = isChosen ? 0 : fields.length;
    this.inputsIn = perShape((shape) =>
      (isChosen ? fields(shape) : fields.filter((name) => shape.has(name))).map((name) => ({
        position: shape.positionOf(name),
        field: this.numbering.numberOf(name),
      })),
    );
  }

  newTallies(needs: Needs): FieldTallies {
    return new FieldTallies(needs, this.numbering, this.namedCount);
  }
}

export interface TallyRules {
  readonly fields: TalliedFields;
  readonly groupBy: Fields;
  readonly needs: Needs;
  /** When text among the values is to be reported as not a number. A marker is text such as `NA`. */
  readonly reportsText: "always" | "among numbers" | "markers among numbers" | "never";
  /** Adds the results for one field to the row of its group. */
  write(row: Row, field: number, tallies: Tallies, tally: number): void;
}

/** With more values than this for each key, a long batch would take much memory. */
const MOST_COMPACT_VALUES = 4;

/** The logic of a verb that keeps a tally of some fields in each group. */
export class TallyLogic extends SummaryLogic<FieldTallies> {
  readonly numberFields: readonly string[] | undefined;
  private readonly values = new FieldValues();
  private columnTallies: ColumnTallies | undefined;

  constructor(
    private readonly rules: TallyRules,
    context: VerbContext,
  ) {
    const keys = new RowKeys({ fields: rules.groupBy, keepsValues: true });
    super(keys, () => rules.fields.newTallies(rules.needs), context);
    const areWatched = rules.fields.namedCount === 0 && rules.reportsText !== "never";
    this.numberFields = areWatched ? rules.fields.numbering.names : undefined;
  }

  columns(run: ColumnRun): boolean {
    this.columnTallies ??= new ColumnTallies(this.keys, this.batch, this.values);
    if (!this.columnTallies.add(run, this.rules.fields.inputsIn(run.shape))) return false;
    this.flush();
    return true;
  }

  protected read(run: RowRun): void {
    const firstKey = this.batch.size;
    if (!this.keys.addAll(run, this.batch)) return;
    const { values } = this.values;
    const first = values.length;
    const inputs = this.rules.fields.inputsIn(run.shape);
    const hasText = this.values.addAll(run, inputs, firstKey);
    const { reportsText } = this.rules;
    if (!hasText || reportsText === "never") return;
    for (let index = first; index < values.length; index++) {
      const value = values.forms.data[index] === BOXED ? values.at(index) : undefined;
      if (typeof value !== "string") continue;
      if (reportsText === "markers among numbers" && !isNullMarker(value)) continue;
      const row = run.rows[Math.floor((index - first) / inputs.length)];
      const name = run.shape.nameAt(inputs[(index - first) % inputs.length].position);
      this.context.notNumber(name, value, {
        origin: row,
        mayBeText: reportsText !== "always",
      });
    }
  }

  protected addBatch(tallies: FieldTallies, groups: Int32Array): void {
    tallies.addAll(groups, this.values);
  }

  protected override isBatchCompact(): boolean {
    const { values } = this.values;
    return !values.hasBoxed && values.length <= MOST_COMPACT_VALUES * this.batch.size;
  }

  protected override resetBatch(): void {
    super.resetBatch();
    this.values.reset();
  }

  protected complete(row: Row, states: FieldTallies, group: number): void {
    const { lists, tallies } = states;
    for (let tally = lists.first(group); tally !== NONE; tally = lists.next(tally)) {
      this.rules.write(row, states.fieldOf(tally), tallies, tally);
    }
  }
}

/** Gives rows from the tallies of all fields. A field's index in the names is its tally's number. */
export type FieldReport = (names: string[], tallies: Tallies) => Iterable<Row>;

/** Keeps a tally of every field that rows have, empty values included, in first-seen order. */
export class EveryFieldLogic extends TallyLogic {
  private readonly names: readonly string[];

  constructor(
    needs: Needs,
    private readonly report: FieldReport,
    context: VerbContext,
  ) {
    const fields = new TalliedFields(({ names }) => names);
    // Where the types are given, they show a mixed column, and only a missing value needs a remedy.
    const ofMixedColumns = needs.types ? "markers among numbers" : "among numbers";
    const reportsText = expectsNumbers(needs) ? ofMixedColumns : "never";
    const rules = { fields, groupBy: [], reportsText, write: () => undefined } as const;
    super({ ...rules, needs: { ...needs, empties: true } }, context);
    this.names = fields.numbering.names;
  }

  override end(): Work<Row> {
    this.flush();
    const { states } = this.aggregation;
    const nameOf = (_: unknown, tally: number): string => this.names[states.fieldOf(tally)];
    return this.report(Array.from({ length: states.lists.size }, nameOf), states.tallies);
  }
}
