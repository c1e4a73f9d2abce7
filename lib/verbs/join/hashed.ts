import type { Row } from "../../records/row.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { keyAt } from "../shared/row-key.js";
import type { LeftInput } from "./left-input.js";
import { LeftTable, NONE } from "./left-table.js";
import type { Pairing } from "./pairing.js";

/** Reads all left rows first, and looks each right row up among them. */
export function hashedJoin(left: LeftInput, pairing: Pairing, context: VerbContext): VerbLogic {
  const { paired, unpairedLeft, unpairedRight } = pairing.rules;
  const table = new LeftTable(pairing);
  const keyless: Row[] = [];

  function keep(row: Row): void {
    const positions = pairing.left.keyPositions(row);
    if (positions) table.add(keyAt(row, positions), row);
    else if (unpairedLeft) keyless.push(row);
  }

  return {
    *start() {
      for (let rows; (rows = yield* left.read());) rows.forEach(keep);
    },
    row(row) {
      const positions = pairing.right.keyPositions(row);
      const first = positions ? table.find(keyAt(row, positions)) : NONE;
      if (first === NONE) {
        if (unpairedRight) context.emit(pairing.right.unpaired(row));
      } else if (paired) {
        if (!table.isLast(first)) return table.pairs(first, row);
        context.emit(table.pair(first, row));
      }
    },
    *end() {
      if (!unpairedLeft) return;
      for (const row of table.neverFound()) yield pairing.left.unpaired(row);
      for (const row of keyless) yield pairing.left.unpaired(row);
    },
  };
}
