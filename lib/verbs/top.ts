import { badOption } from "../errors/millrace-error.js";
import { Grouping, positionsOf } from "../groups/grouping.js";
import type { Row } from "../records/row.js";
import { keptValue } from "../stats/kept-value.js";
import { Leaders } from "../stats/leaders.js";
import * as type from "../options/option-types.js";
import { verb } from "../stream/verb.js";
import { copyValue, type Value } from "../values/value.js";
import { readOperand } from "./shared/field-numbers.js";
import { groupBy, oldTypeFlags, valueFields } from "./shared/options.js";
import { RowKeeper, type RowSlot } from "./shared/row-keeper.js";

interface Entry {
  readonly value: Value;
  /** Its record, if whole records are wanted. */
  record: RowSlot | undefined;
}

export const top = verb({
  name: "top",
  summary:
    "Gives the greatest or least values of fields, or the records that have them. Empty values and text count as greater than numbers, and records that lack a field are left out.",
  example: "top -n 2 -f quantity -g shape",
  options: {
    fields: { type: valueFields, flag: "-f", required: true, help: "The fields to compare." },
    count: { type: type.count, flag: "-n", default: 1, help: "How many to give for each group." },
    groupBy,
    least: {
      type: type.toggle,
      flag: "--min",
      presets: { "--max": false },
      help: "Gives the least values instead of the greatest.",
    },
    wholeRecords: {
      type: type.toggle,
      flag: "-a",
      help: "Gives the records as they came, instead of only the values. It takes a single field.",
    },
    output: {
      type: type.name,
      flag: "-o",
      default: "top_idx",
      help: "The name of the field that numbers the values.",
    },
  },
  shortcuts: [oldTypeFlags],
  create({ fields, count, groupBy, least, wholeRecords, output }, context) {
    if (wholeRecords && fields.length > 1) {
      throw badOption("top: wholeRecords (-a) takes a single field (-f)");
    }
    const positionsIn = positionsOf(fields);
    const groups = new Grouping(groupBy, () => fields.map(() => new Leaders<Entry>(count, least)));
    const keeper = new RowKeeper();

    function* records(): Generator<Row> {
      for (const { state } of groups.groups) {
        for (const { record } of state[0].entries) if (record) yield record.row;
      }
    }

    function* values(): Generator<Row> {
      for (const group of groups.groups) {
        const groupFields = groups.rowOf(group);
        for (let place = 0; place < count; place++) {
          const row = groupFields.clone();
          row.set(output, place + 1);
          group.state.forEach(({ entries }, index) => {
            row.set(`${fields[index]}_top`, copyValue(entries.at(place)?.value));
          });
          yield row;
        }
      }
    }

    return {
      row(row) {
        const positions = positionsIn(row.shape);
        const state = positions && groups.groupOf(row)?.state;
        if (!state) return;
        for (let index = 0; index < positions.length; index++) {
          const value = readOperand(row, positions[index], context);
          const leaders = state[index];
          const place = leaders.placeFor(value);
          if (place < 0) continue;
          const entry: Entry = { value: keptValue(value), record: undefined };
          const dropped = leaders.insert(place, entry);
          if (wholeRecords) entry.record = keeper.keep(row, dropped?.record);
        }
      },
      pause() {
        keeper.releaseChunks();
      },
      end: wholeRecords ? records : values,
    };
  },
});
