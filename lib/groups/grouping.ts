import type { Row } from "../records/row.js";
import { perShape, type Shape } from "../records/shape.js";
import { GroupTable } from "./group-table.js";
import { NONE } from "./key-table.js";
import { type KeyRules, RowKeys } from "./row-keys.js";

/** The positions of some fields in each shape, or nothing for a shape that lacks one. */
export function positionsOf(fields: readonly string[]): (shape: Shape) => number[] | undefined {
  return perShape((shape) => {
    const positions = fields.map((field) => shape.positionOf(field));
    return positions.includes(-1) ? undefined : positions;
  });
}

/** Numbers the groups of rows from 0, in first-seen order. Without fields, all rows are one group. */
export class Grouping {
  readonly table = new GroupTable();
  readonly keys: RowKeys;
  private readonly hasOneGroup: boolean;

  constructor(rules: KeyRules) {
    this.keys = new RowKeys(rules);
    this.hasOneGroup = Array.isArray(rules.fields) && rules.fields.length === 0 && !rules.alsoNeeds;
  }

  get size(): number {
    return this.table.size;
  }

  /** The row's group, which is added if it is new. A row that lacks a field gets `NONE`. */
  groupOf(row: Row): number {
    const { table } = this;
    if (this.hasOneGroup && table.size > 0) return 0;
    table.lastKey.reset();
    return this.keys.add(row, table.lastKey) ? table.add(table.lastKey, 0) : NONE;
  }

  /**
   * A new row of the group's fields, as its first row had them. The rules must have `keepsValues`.
   */
  rowOf(group: number): Row {
    return this.keys.rowOf(this.table.keys, group);
  }
}
