// The values of a sample, column by column.
import type { Row } from "../../../records/row.js";
import { isNumeric } from "../../../values/numbers.js";
import { isEmpty, type Value } from "../../../values/value.js";
import { isNullMarker } from "../../core/cleaning/null-markers.js";

export interface Cell {
  readonly text: string;
  readonly line: number;
}

export class Column {
  /** The text that is neither empty nor a marker of a missing value. */
  readonly cells: Cell[] = [];
  readonly markers: Cell[] = [];
  /**
   * The values that a typed format such as JSON gives as something other than strings. NaN counts
   * as a marker instead.
   */
  readonly typed: Value[] = [];

  constructor(readonly name: string) {}

  get typedNumbers(): number {
    return this.typed.filter(isNumeric).length;
  }

  /** Whether its name says that its digits are a label, and no amount. */
  get isIdentifier(): boolean {
    return IDENTIFIER.test(this.name.replace(/(?<=[a-z])(?=[A-Z])/g, " "));
  }

  /** The cells that fail a test, or nothing if they are more than a share of all. */
  misfits(fits: (text: string) => boolean, mostShare: number, alsoFitting = 0): Cell[] | undefined {
    const size = this.cells.length + alsoFitting;
    const allowed = size < 3 ? 0 : Math.max(1, size * mostShare);
    const misfits: Cell[] = [];
    for (const cell of this.cells) {
      if (!fits(cell.text) && misfits.push(cell) > allowed) return undefined;
    }
    return size > 0 ? misfits : undefined;
  }
}

const IDENTIFIER =
  /(?:^|[\W_])(?:id|no|nr|zip|plz|code|postcode|zipcode|phone|tel|telephone|telefon|mobile|fax|ip|version|account|iban|isbn|sku|ean|ssn|ref|key)\W*$|(?:phone|account|order|invoice|serial|house|part)[\W_]?number$|nummer$/i;

/** Field names may come from the data, without end, so only this many columns are looked at. */
const MOST_COLUMNS = 5000;

export function columnsOf(rows: readonly Row[], isTyped: boolean): Column[] {
  const columns = new Map<string, Column>();
  for (const row of rows) {
    for (const [position, name] of row.shape.names.entries()) {
      if (!columns.has(name) && columns.size < MOST_COLUMNS) columns.set(name, new Column(name));
      const column = columns.get(name);
      const value = isTyped ? row.valueAt(position) : row.textAt(position);
      if (!column || isEmpty(value)) continue;
      const text = Number.isNaN(value) ? "NaN" : value;
      if (typeof text !== "string") column.typed.push(value);
      else (isNullMarker(text) ? column.markers : column.cells).push({ text, line: row.line });
    }
  }
  return [...columns.values()];
}
