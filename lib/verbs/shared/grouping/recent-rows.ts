import { byGroup } from "../../../aggregation/by-group.js";
import { NONE } from "../../../groups/key-table.js";
import { sizeOfRow } from "../../../records/row-size.js";
import type { VerbContext, VerbLogic } from "../../../stream/verb.js";
import { type RowSlot, RowKeeper } from "../row-keeper.js";

interface Ring {
  readonly slots: RowSlot[];
  readonly firstSerial: number;
  added: number;
}

/** About the bytes of a `Ring` with no rows. */
const RING_SIZE = 120;

/**
 * The logic of a verb that keeps the last rows of each group. It gives either those, group by group at
 * the end, or all others, each as soon as it is displaced.
 */
export function keepingLast(
  count: number,
  groupBy: readonly string[],
  gives: "last" | "others",
  context: VerbContext,
): VerbLogic {
  return byGroup(context, {
    fields: groupBy,
    create(emit) {
      const keeper = new RowKeeper();
      const rings: Ring[] = [];
      let keptCount = 0;
      return {
        memorySize() {
          const example = rings.at(-1)?.slots[0].row;
          return rings.length * RING_SIZE + (example ? keptCount * sizeOfRow(example) : 0);
        },
        row(row, group, serial) {
          if (group === NONE || count === 0) return;
          if (group === rings.length) {
            rings.push({ slots: [keeper.keep(row)], firstSerial: serial, added: 1 });
            keptCount++;
            return;
          }
          const ring = rings[group];
          const index = ring.added++ % count;
          const slot = ring.slots.at(index);
          if (!slot) keptCount++;
          else if (gives === "others") emit(slot.row);
          ring.slots[index] = keeper.keep(row, slot);
        },
        pause() {
          keeper.releaseChunks();
        },
        *end() {
          for (const { slots, firstSerial, added } of gives === "last" ? rings : []) {
            for (let n = added - slots.length; n < added; n++) {
              yield [firstSerial, slots[n % count].row];
            }
          }
        },
      };
    },
  });
}
