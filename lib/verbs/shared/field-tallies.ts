import type { Row } from "../../records/row.js";
import { perShape } from "../../records/shape.js";
import { type Needs, Tally } from "../../stats/tally.js";

/** A tally of every field that rows have, empty values included, in first-seen order. */
export class FieldTallies {
  readonly byField = new Map<string, Tally>();
  private readonly talliesFor = perShape(({ names }) => names.map((name) => this.tallyOf(name)));

  constructor(private readonly needs: Needs) {}

  add(row: Row): void {
    const tallies = this.talliesFor(row.shape);
    for (let position = 0; position < tallies.length; position++) {
      tallies[position].add(row.valueAt(position));
    }
  }

  private tallyOf(field: string): Tally {
    const tally = this.byField.get(field) ?? new Tally({ ...this.needs, empties: true });
    this.byField.set(field, tally);
    return tally;
  }
}
