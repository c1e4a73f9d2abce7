import { GroupTable } from "../groups/group-table.js";
import { positionsOf } from "../groups/grouping.js";
import { NONE } from "../groups/key-table.js";
import * as type from "../options/option-types.js";
import { KeyBuckets } from "../sorting/key-buckets.js";
import { ascendingNumbers, memoryLimitOf, RowStore } from "../sorting/row-store.js";
import { verb } from "../stream/verb.js";
import { draining, gathering } from "./shared/holding.js";

/** The share of the memory limit that the keys may take. */
const KEYS_SHARE = 1 / 4;

export const groupBy = verb({
  name: "group-by",
  summary: "Brings together the records with the same values in some fields, in first-seen order.",
  example: "group-by shape",
  holds: "all records",
  options: {
    fields: {
      type: type.fields,
      positional: true,
      required: true,
      help: "The fields whose values make a group. Records that lack one are left out.",
    },
  },
  splits: () => "merge",
  create({ fields }, context) {
    const { settings } = context;
    const positionsIn = positionsOf(fields);
    const limit = memoryLimitOf(settings) * KEYS_SHARE;
    // The groups that find no room in the table are the last to be seen, so they come out last.
    const overflow = new KeyBuckets(settings);
    const late = new RowStore(settings, [ascendingNumbers]);
    let serial = 0;

    const early = gathering(context, () => {
      const table = new GroupTable();
      return {
        checkRoom: () => !(table.isFull ||= table.memorySize > limit),
        numberOf(row) {
          const positions = positionsIn(row.shape);
          if (!positions) return undefined;
          const number = table.addRow(row, positions);
          if (number !== NONE) return number;
          overflow.add(row, positions, serial++);
          return undefined;
        },
      };
    });

    return {
      ...early,
      *end() {
        yield* early.end?.() ?? [];
        let firstSerial = 0;
        for (const { row, serial, isFirst } of overflow.drain()) {
          if (isFirst) firstSerial = serial;
          late.add(row, [firstSerial]);
        }
        yield* draining(late, context);
      },
      close() {
        overflow.close();
        late.close();
        return early.close?.();
      },
    };
  },
});
