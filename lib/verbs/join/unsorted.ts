import { RowStore } from "../../sorting/row-store.js";
import type { VerbContext, VerbLogic } from "../../stream/verb.js";
import { HashedMatcher } from "./hashed.js";
import type { LeftInput } from "./left-input.js";
import { LeftTable } from "./left-table.js";
import type { Matcher, Pairing } from "./pairing.js";
import { SpilledMatcher } from "./spilled.js";

/** Reads all left rows first. If their table would be too large, the join is done on disk. */
export function unsortedJoin(
  left: LeftInput,
  pairing: Pairing,
  spills: (tableSize: number) => boolean,
  context: VerbContext,
): VerbLogic {
  const keyed = new RowStore(context.settings);
  const keyless = new RowStore(context.settings);
  let matcher: Matcher = new HashedMatcher(pairing, context);

  return {
    get holdsUntilEnd() {
      return matcher instanceof SpilledMatcher || pairing.rules.unpairedLeft;
    },
    *start() {
      let fields = 0;
      for (let rows; (rows = yield* left.read());) {
        for (const row of rows) {
          pairing.left.dropUnwanted(row);
          fields += row.size;
          if (pairing.left.keyPositions(row)) keyed.add(row);
          else if (pairing.rules.unpairedLeft) keyless.add(row);
        }
      }
      if (spills(LeftTable.sizeFor(keyed.size, fields, keyed.packedSize))) {
        matcher = new SpilledMatcher(pairing, context);
      }
      for (const row of keyed.drain()) matcher.addLeft(row, pairing.left.keyPositions(row) ?? []);
    },
    lookAhead: (items) => matcher.lookAhead?.(items),
    row: (row) => matcher.addRight(row),
    *end() {
      yield* matcher.end();
      for (const row of keyless.drain()) yield pairing.left.unpaired(row.fork());
    },
    close() {
      keyed.close();
      keyless.close();
      matcher.close();
      return left.close();
    },
  };
}
