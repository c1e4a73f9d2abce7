import { byGroup } from "../../../aggregation/by-group.js";
import { RowCounts } from "../../../aggregation/counts.js";
import { NONE } from "../../../groups/key-table.js";
import type { Row } from "../../../records/row.js";
import type { VerbContext, VerbLogic } from "../../../stream/verb.js";

/** The ordinal of a row that lacks one of the fields. */
export const UNGROUPED = 0;

/**
 * The logic of a verb that passes a row on or not, and may change it, by its ordinal: its place in
 * its group, from 1.
 */
export function byOrdinal(
  groupBy: readonly string[],
  context: VerbContext,
  passes: (ordinal: number, row: Row) => boolean,
): VerbLogic {
  if (groupBy.length === 0) {
    let ordinal = 0;
    return {
      row(row) {
        if (passes(++ordinal, row)) context.emit(row);
      },
    };
  }
  return byGroup(context, {
    fields: groupBy,
    create(emit) {
      const counts = new RowCounts();
      return {
        memorySize: () => counts.memorySize,
        row(row, group) {
          if (passes(group === NONE ? UNGROUPED : counts.add(group), row)) emit(row);
        },
      };
    },
  });
}
