import { SummaryLogic } from "../../aggregation/summary-logic.js";
import { NONE } from "../../groups/key-table.js";
import { Numbering } from "../../groups/numbering.js";
import { type FieldChooser, RowKeys } from "../../groups/row-keys.js";
import type { Row } from "../../records/row.js";
import { perShape, type Shape } from "../../records/shape.js";
import { FieldTallies } from "../../stats/tallies/field-tallies.js";
import { FieldValues } from "../../stats/tallies/field-values.js";
import type { Needs, Tallies } from "../../stats/tallies/tallies.js";
import type { Work } from "../../stream/step.js";
import type { VerbContext } from "../../stream/verb.js";

/** Fields that are named, or chosen from each record's own. */
export type Fields = readonly string[] | FieldChooser;

/** A field of a shape: its position, and its number among all fields of the verb. */
export interface Input {
  readonly position: number;
  readonly field: number;
}

/** The fields of which a verb keeps tallies. */
export class TalliedFields {
  readonly numbering: Numbering;
  readonly inputsIn: (shape: Shape) => Input[];
  private readonly namedCount: number;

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
  /** Whether text among the values is to be reported. */
  readonly expectsNumbers: boolean;
  /** Adds the results for one field to the row of its group. */
  write(row: Row, field: number, tallies: Tallies, tally: number): void;
}

/** The logic of a verb that keeps a tally of some fields in each group. */
export class TallyLogic extends SummaryLogic<FieldTallies> {
  private readonly values = new FieldValues();

  constructor(
    private readonly rules: TallyRules,
    context: VerbContext,
  ) {
    const keys = new RowKeys({ fields: rules.groupBy, keepsValues: true });
    super(keys, () => rules.fields.newTallies(rules.needs), context);
  }

  protected read(row: Row): void {
    const rowIndex = this.batch.size;
    if (!this.keys.add(row, this.batch)) return;
    const inputs = this.rules.fields.inputsIn(row.shape);
    for (let index = 0; index < inputs.length; index++) {
      const { position, field } = inputs[index];
      const value = this.values.add(row, position, rowIndex, field);
      if (typeof value === "string" && value !== "" && this.rules.expectsNumbers) {
        this.context.notNumber(row.shape.nameAt(position), value);
      }
    }
    // Wide records fill a batch sooner.
    if (this.values.isFull) this.flush();
  }

  protected addBatch(tallies: FieldTallies, groups: Int32Array): void {
    tallies.addAll(groups, this.values);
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
    const rules = { fields, groupBy: [], expectsNumbers: false, write: () => undefined };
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
