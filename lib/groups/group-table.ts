import type { Row } from "../records/row.js";
import { addFieldText } from "./key-fields.js";
import { KeyList } from "./key-list.js";
import { KeyTable } from "./key-table.js";

/** A table whose keys are the texts at some positions of rows, which are looked up one by one. */
export class GroupTable extends KeyTable {
  /** The key that was looked up last, as key 0. */
  readonly lastKey = new KeyList();

  /** The number of a row's key. A new key is added. */
  addRow(row: Row, positions: readonly number[]): number {
    return this.add(this.keyOf(row, positions), 0);
  }

  /** The number of a row's key, or `NONE`. */
  findRow(row: Row, positions: readonly number[]): number {
    return this.find(this.keyOf(row, positions), 0);
  }

  private keyOf(row: Row, positions: readonly number[]): KeyList {
    const { lastKey } = this;
    lastKey.reset();
    for (const position of positions) addFieldText(lastKey, row, position);
    lastKey.endKey();
    return lastKey;
  }
}
