import { RowCounts } from "../aggregation/counts.js";
import { fitsInMemory } from "../aggregation/memory.js";
import { Grouping } from "../groups/grouping.js";
import { NONE } from "../groups/key-table.js";
import * as type from "../options/option-types.js";
import { Row } from "../records/row.js";
import { KeyBuckets } from "../sorting/key-buckets.js";
import { ascendingNumbers, RowStore } from "../sorting/row-store.js";
import { verb } from "../stream/verb.js";
import { countOutput } from "./shared/grouping/counting.js";

export const countSimilar = verb({
  name: "count-similar",
  summary: "Adds to each record the size of its group. The records come out group by group.",
  example: "count-similar -g shape",
  holds: "all records",
  options: {
    groupBy: {
      type: type.fields,
      flag: "-g",
      required: true,
      help: "The fields whose values make a group. Records that lack one are left out.",
    },
    output: countOutput,
  },
  splits: () => ({ whole: "needs the counts before it can give any record" }),
  create({ groupBy, output }, { settings }) {
    const grouping = new Grouping({ fields: groupBy });
    const sizes = new RowCounts();
    const early = new RowStore(settings, [ascendingNumbers]);
    // The groups that find no room in the table are the last to be seen, so they come out last.
    const overflow = new KeyBuckets(settings);
    const late = new RowStore(settings, [ascendingNumbers]);
    let serial = 0;
    return {
      row(row) {
        const group = grouping.groupOf(row);
        if (group === NONE) {
          const positions = grouping.keys.positionsIn(row);
          if (positions) overflow.add(row, positions, serial++);
        } else {
          sizes.add(group);
          early.add(row, [group]);
        }
      },
      pause() {
        // The rows need memory too.
        const size = 2 * (grouping.table.memorySize + sizes.memorySize);
        grouping.table.isFull ||= !fitsInMemory(size, settings);
      },
      *end() {
        let group = 0;
        let given = 0;
        for (const row of early.drain()) {
          row.set(output, sizes.of(group));
          yield row;
          if (++given < sizes.of(group)) continue;
          group++;
          given = 0;
        }
        yield* countedOnDisk(overflow, late, output);
      },
      close() {
        early.close();
        overflow.close();
        late.close();
      },
    };
  },
});

/**
 * Gives the groups that waited on disk, in first-seen order. Each is stored after an extra row that
 * holds its size, so that no counts are kept in memory.
 */
function* countedOnDisk(overflow: KeyBuckets, store: RowStore, output: string): Generator<Row> {
  let firstSerial = 0;
  let size = 0;
  const endGroup = (): void => {
    if (size > 0) store.add(Row.from([["size", size]]), [2 * firstSerial]);
    size = 0;
  };
  for (const { row, serial, isFirst } of overflow.drain()) {
    if (isFirst) {
      endGroup();
      firstSerial = serial;
    }
    store.add(row, [2 * firstSerial + 1]);
    size++;
  }
  endGroup();

  let left = 0;
  for (const row of store.drain()) {
    if (left === 0) {
      left = size = row.valueAt(0) as number;
    } else {
      row.set(output, size);
      yield row;
      left--;
    }
  }
}
