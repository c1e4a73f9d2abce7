import type { Row } from "../../records/row.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { keyAt } from "../../groups/row-key.js";
import type { LeftInput } from "./left-input.js";
import { LeftTable } from "./left-table.js";
import type { Pairing } from "./pairing.js";

/** Reads all left rows first, and looks each right row up among them. */
export function hashedJoin(left: LeftInput, pairing: Pairing, context: VerbContext): VerbLogic {
  const { paired, unpairedLeft, unpairedRight } = pairing.rules;
  const table = new LeftTable(pairing);
  /** The left rows that are wanted if they stay unpaired, by the first entry of their key. */
  const waiting = new Map<number, Row[]>();
  const keyless: Row[] = [];

  function keep(row: Row): void {
    const positions = pairing.left.keyPositions(row);
    const first = positions && table.add(keyAt(row, positions), row);
    if (!unpairedLeft) return;
    if (first === undefined) keyless.push(row);
    else if (waiting.has(first)) waiting.get(first)?.push(row);
    else waiting.set(first, [row]);
  }

  return {
    *start() {
      for (let rows; (rows = yield* left.read());) rows.forEach(keep);
    },
    row(row) {
      const positions = pairing.right.keyPositions(row);
      const first = positions && table.find(keyAt(row, positions));
      if (first === undefined) {
        if (unpairedRight) context.emit(pairing.right.unpaired(row));
        return;
      }
      if (unpairedLeft) waiting.delete(first);
      if (!paired) return;
      if (table.next(first) !== undefined) return table.pairs(first, row);
      context.emit(table.pair(first, row));
    },
    *end() {
      for (const rows of [...waiting.values(), keyless]) {
        for (const row of rows) yield pairing.left.unpaired(row);
      }
    },
  };
}
