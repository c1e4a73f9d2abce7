import type { Row } from "../../records/row.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { keyAt } from "../shared/row-key.js";
import type { LeftInput } from "./left-input.js";
import type { Pairing } from "./pairing.js";

interface Bucket {
  readonly rows: Row[];
  isPaired: boolean;
}

/** Reads all left rows first, and looks each right row up among them. */
export function hashedJoin(left: LeftInput, pairing: Pairing, context: VerbContext): VerbLogic {
  const { paired, unpairedLeft, unpairedRight } = pairing.rules;
  const buckets = new Map<string, Bucket>();
  const keyless: Row[] = [];

  function keep(row: Row): void {
    const positions = pairing.left.keyPositions(row);
    if (!positions) {
      if (unpairedLeft) keyless.push(row);
      return;
    }
    const key = keyAt(row, positions);
    const bucket = buckets.get(key);
    if (bucket) bucket.rows.push(row);
    else buckets.set(key, { rows: [row], isPaired: false });
  }

  return {
    *start() {
      for (let rows; (rows = yield* left.read());) rows.forEach(keep);
    },
    row(row) {
      const positions = pairing.right.keyPositions(row);
      const bucket = positions && buckets.get(keyAt(row, positions));
      if (!bucket) {
        if (unpairedRight) context.emit(pairing.right.unpaired(row));
        return;
      }
      bucket.isPaired = true;
      if (!paired) return;
      if (bucket.rows.length > 1) return pairing.pairs(bucket.rows, row);
      context.emit(pairing.pair(bucket.rows[0], row));
    },
    *end() {
      if (!unpairedLeft) return;
      for (const { rows, isPaired } of buckets.values()) {
        if (!isPaired) for (const row of rows) yield pairing.left.unpaired(row);
      }
      for (const row of keyless) yield pairing.left.unpaired(row);
    },
  };
}
