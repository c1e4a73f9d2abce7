import { byteColumn } from "../../groups/columns.js";
import { addFieldText } from "../../groups/key-fields.js";
import { KeyList } from "../../groups/key-list.js";
import { NONE } from "../../groups/key-table.js";
import type { Row } from "../../records/row.js";
import { RowStore } from "../../sorting/row-store.js";
import type { Work } from "../../stream/step.js";
import type { Outcome, VerbContext } from "../../stream/verb.js";
import { LeftTable } from "./left-table.js";
import type { Matcher, Pairing } from "./pairing.js";

/** Fewer rows than this do not repay looking them up together. */
const FEW_ROWS = 16;

/** Looks each right row up among the left rows, which are all in memory. */
export class HashedMatcher implements Matcher {
  private readonly table: LeftTable;
  /** The left rows, if they are wanted when they stay unpaired, by the number of their key. */
  private readonly candidates: RowStore;
  private readonly isPaired = byteColumn();
  /**
   * The keys of the current batch, their numbers in the table, and how many of those have been
   * used.
   */
  private readonly keysAhead = new KeyList();
  private foundAhead: Int32Array = new Int32Array(0);
  private taken = 0;

  constructor(
    private readonly pairing: Pairing,
    private readonly context: VerbContext,
  ) {
    this.table = new LeftTable(pairing);
    this.candidates = new RowStore(context.settings);
  }

  addLeft(row: Row, positions: readonly number[]): void {
    const key = this.table.add(row, positions);
    if (!this.pairing.rules.unpairedLeft) return;
    this.isPaired.reserve(key + 1);
    this.candidates.key.addSerial(key);
    this.candidates.add(row);
  }

  lookAhead(items: readonly (Row | string)[]): void {
    const { keysAhead, table } = this;
    keysAhead.reset();
    this.taken = 0;
    if (!table.isLarge || items.length < FEW_ROWS) return;
    for (const row of items) {
      if (typeof row === "string") continue;
      const positions = this.pairing.right.keyPositions(row);
      if (!positions) continue;
      for (let at = 0; at < positions.length; at++) addFieldText(keysAhead, row, positions[at]);
      keysAhead.endKey();
    }
    this.foundAhead = table.findAll(keysAhead);
  }

  addRight(row: Row): Outcome {
    const { pairing, table, context } = this;
    const { rules } = pairing;
    const positions = pairing.right.keyPositions(row);
    const key = positions ? this.keyOf(row, positions) : NONE;
    if (!positions || key === NONE) {
      if (rules.unpairedRight) context.emit(pairing.right.unpaired(row));
      return;
    }
    if (rules.unpairedLeft) this.isPaired.data[key] = 1;
    if (!rules.paired) return;
    if (!table.hasOneRow(key)) return table.pairs(key, row, positions);
    context.emit(table.firstPair(key, row, positions));
  }

  *end(): Work<Row> {
    const { left } = this.pairing;
    for (const row of this.candidates.drain()) {
      const key = this.table.find(row, left.keyPositions(row) ?? []);
      if (this.isPaired.data[key] === 0) yield left.unpaired(row.fork());
    }
  }

  close(): void {
    this.candidates.close();
  }

  private keyOf(row: Row, positions: readonly number[]): number {
    const isFound = this.taken < this.keysAhead.size;
    return isFound ? this.foundAhead[this.taken++] : this.table.find(row, positions);
  }
}
